package io.github.camelpipeline.internal.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** A seeded property for every database: what is read and then loaded in bulk equals what plain INSERTs stored. */
public abstract class TypeContract {
    private static final long SEED = Long.getLong("pipeline.test.seed", 20_240_229);
    private static final int ROWS = 150;

    /** A column type, and a maker of SQL literals that covers its range and its edges. */
    public record Sample(String type, Function<Random, String> literal) {}

    protected TestDatabase test;

    protected abstract Engine engine();

    protected abstract List<Sample> samples();

    /** An expression that shows every detail of column {@code v} as text. */
    protected String asText(Sample sample) {
        return "v";
    }

    /** Picks one of these literals. */
    protected static Function<Random, String> oneOf(String... literals) {
        return random -> literals[random.nextInt(literals.length)];
    }

    /** Text of at most so many characters, rich in those that bulk formats give a meaning to. */
    protected static String awkwardText(Random random, int most) {
        String[] pieces = {"a", "N", " ", "\t", "\n", "\r", "\\", "\"", "'", ",", ".", "é", "İ", "漢", "😀", "\u001a"};
        if (random.nextInt(8) == 0) {
            return oneOf("", "NULL", "\\N", "\\.").apply(random);
        }
        return random.ints(random.nextInt(most + 1), 0, pieces.length)
                .mapToObj(piece -> pieces[piece])
                .collect(Collectors.joining());
    }

    @BeforeEach
    protected void createDatabase() {
        test = engine().create();
    }

    @AfterEach
    protected void dropDatabase() {
        test.close();
    }

    @TestFactory
    protected Stream<DynamicTest> bulkStoresWhatInsertStores() {
        AtomicInteger count = new AtomicInteger();
        return samples().stream()
                .map(sample -> DynamicTest.dynamicTest(sample.type(), () -> check(sample, count.incrementAndGet())));
    }

    private void check(Sample sample, int number) throws SQLException {
        String plain = "plain" + number;
        String bulk = "bulk" + number;
        for (String table : List.of(plain, bulk)) {
            test.execute("CREATE TABLE " + table + " (id INTEGER PRIMARY KEY, v " + sample.type() + ")");
        }
        Random random = new Random(SEED + sample.type().hashCode());
        test.execute(IntStream.range(0, ROWS)
                .mapToObj(id -> "INSERT INTO " + plain + " VALUES (" + id + ", "
                        + (id % 10 == 3 ? "NULL" : sample.literal().apply(random)) + ")")
                .toArray(String[]::new));

        load(bulk, read(plain));

        String select = "SELECT id, " + asText(sample) + " FROM %s ORDER BY id";
        assertThat(test.query(select.replace("%s", bulk)))
                .as("%s with seed %d", sample.type(), SEED)
                .hasSize(ROWS)
                .isEqualTo(test.query(select.replace("%s", plain)));
    }

    /** A whole table, through the dialect's getters. */
    protected Rows read(String name) throws SQLException {
        Database database = new Database(test.dataSource());
        Dialect dialect = database.dialect();
        return database.call(connection -> {
            Table table = dialect.catalog().require(connection, name);
            List<TableColumn> columns = table.columns();
            String list = columns.stream()
                    .map(column ->
                            dialect.values().select(column, dialect.catalog().quote(column.name())))
                    .collect(Collectors.joining(", "));
            RowsBuilder rows =
                    Rows.builder(columns.stream().map(TableColumn::asColumn).toList());
            try (PreparedStatement select = connection.prepareStatement("SELECT " + list + " FROM " + table.sql())) {
                dialect.scans().preparePage(select, ROWS);
                ResultSet result = select.executeQuery();
                Object[] row = new Object[columns.size()];
                while (result.next()) {
                    for (int column = 0; column < row.length; column++) {
                        row[column] =
                                dialect.values().getter(columns.get(column)).get(result, column + 1);
                    }
                    rows.add(row);
                }
            }
            return rows.build();
        });
    }

    /** Converts the rows and sends them through the dialect's bulk loader, in one transaction. */
    protected void load(String name, Rows rows) throws SQLException {
        Database database = new Database(test.dataSource());
        Dialect dialect = database.dialect();
        try (BorrowedConnection lease = database.begin()) {
            Table table = dialect.catalog().require(lease.connection(), name);
            List<TableColumn> columns =
                    table.require(rows.columns().stream().map(Column::name).toList(), "the test");
            Rows converted = rows;
            for (int place = 0; place < columns.size(); place++) {
                int column = place;
                UnaryOperator<Object> converter = dialect.values().converter(columns.get(column));
                converted = converted.mapColumn(
                        column,
                        columns.get(column).type(),
                        row -> rows.value(row, column) == null ? null : converter.apply(rows.value(row, column)));
            }
            dialect.loader(lease.connection(), table).insert(lease.connection(), columns, converted, 60);
            lease.connection().commit();
        }
    }
}
