package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Names;
import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.BadValueException;
import io.github.camelpipeline.options.TableOptions;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Inserts batches into one table. Several threads may use it at once. */
public final class TableWriter {
    private static final Logger LOG = LoggerFactory.getLogger(TableWriter.class);

    /** What a writer is made from. */
    public record Setup(
            Database database, String table, TableOptions tableOptions, WriterOptions options, int timeoutSeconds) {}

    private final Setup setup;
    private final Dialect dialect;
    private final Table table;
    private final BulkLoader loader;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** Refuses a set-up that is wrong with a {@link SetupException}. */
    public TableWriter(Setup setup) throws SQLException {
        this.setup = setup;
        this.dialect = setup.database().dialect();
        this.table = setup.database().call(connection -> dialect.catalog().require(connection, setup.table()));
        this.loader = setup.database().call(connection -> dialect.loader(connection, table));
        table.require(Names.list(setup.tableOptions().getColumns()), "columns");
    }

    /** Inserts all rows in the scope's transaction. */
    public void write(Rows input, BatchScope scope) throws SQLException {
        ColumnPlan plan = ColumnPlan.match(
                input.columns(),
                table,
                Names.list(setup.tableOptions().getColumns()),
                setup.options(),
                this::warnLeftOut);
        Rows rows = plan.apply(input);
        for (int place = 0; place < plan.columns().size(); place++) {
            rows = convert(rows, place, plan.columns().get(place));
        }
        int from = 0;
        while (from < rows.size()) {
            int to = from + 1;
            while (to < rows.size() && to - from < setup.tableOptions().getBatchSize() && sameColumns(rows, from, to)) {
                to++;
            }
            insert(rows.subList(from, to), plan.columns(), scope);
            from = to;
        }
    }

    private Rows convert(Rows rows, int place, TableColumn column) {
        UnaryOperator<Object> converter = dialect.values().converter(column);
        return rows.mapColumn(place, column.type(), row -> {
            Object value = rows.value(row, place);
            try {
                return value == null ? null : converter.apply(value);
            } catch (BadValueException e) {
                throw new IllegalArgumentException(
                        "Cannot write " + rows.origin(row) + " into column " + column.name() + " of " + table.name()
                                + ": " + e.getMessage(),
                        e);
            }
        });
    }

    private static boolean sameColumns(Rows rows, int one, int other) {
        for (int column = 0; column < rows.columns().size(); column++) {
            if (rows.isAbsent(one, column) != rows.isAbsent(other, column)) {
                return false;
            }
        }
        return true;
    }

    private void insert(Rows alike, List<TableColumn> all, BatchScope scope) throws SQLException {
        int[] present = IntStream.range(0, all.size())
                .filter(column -> !alike.isAbsent(0, column))
                .toArray();
        List<TableColumn> columns = Arrays.stream(present).mapToObj(all::get).toList();
        Rows rows = alike.project(columns.stream().map(TableColumn::asColumn).toList(), present);
        loader.insert(scope.connection(), columns, rows, setup.timeoutSeconds());
        for (int place = 0; place < columns.size(); place++) {
            TableColumn column = columns.get(place);
            if (column.fill() == TableColumn.Fill.IDENTITY) {
                long highest = highest(rows, place);
                Database.Work<Boolean> advance = connection -> {
                    dialect.identities().advance(connection, table, column, highest);
                    return true;
                };
                if (dialect.identities().commits()) {
                    scope.afterCommit(advance);
                } else {
                    advance.on(scope.connection());
                }
            }
        }
    }

    private static long highest(Rows rows, int place) {
        return IntStream.range(0, rows.size())
                .mapToLong(row -> rows.value(row, place) instanceof Number id ? id.longValue() : Long.MIN_VALUE)
                .max()
                .orElseThrow();
    }

    private void warnLeftOut(TableColumn column) {
        if (warned.add(column.name())) {
            LOG.warn(
                    "The database generates {} of {}, so the input's values for it are not written{}",
                    column.name(),
                    table.name(),
                    column.fill() == TableColumn.Fill.IDENTITY ? ": set allowIdentityInsert=true to keep them" : "");
        }
    }
}
