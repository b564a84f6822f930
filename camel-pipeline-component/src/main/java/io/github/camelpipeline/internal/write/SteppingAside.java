package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes stored rows out of a unique index's way, until the same transaction gives them their new values. */
final class SteppingAside {
    private static final int RANDOM_LETTERS = 10;
    private static final int SPARE_DAYS = 1000;

    private final TableModel model;
    private final BatchRows batch;
    private final TableColumn column;
    private final int[] places;

    SteppingAside(TableModel model, BatchRows batch, TableColumn column, int[] places) {
        this.model = model;
        this.batch = batch;
        this.column = column;
        this.places = places;
    }

    /**
     * Tries a spare value, then NULL, and then a delete. If the table takes none, the rows stay in the way.
     *
     * @param mayDelete whether the batch inserts the rows that it does not find
     */
    void run(boolean mayDelete, BatchScope scope) throws SQLException {
        if (succeeds(scope, piece -> set(spareValues(piece.connection()), piece))) {
            return;
        }
        // A foreign key would pass a NULL or a delete on to the children, and nothing would bring them back.
        Set<String> referenced = referencedColumns(scope.connection());
        if (column.nullable()
                && !referenced.contains(column.name().toLowerCase(Locale.ROOT))
                && succeeds(scope, piece -> set(at -> null, piece))) {
            return;
        }
        if (mayDelete && referenced.isEmpty() && !model.triggers && model.version == null && replacesWholeRows()) {
            succeeds(scope, piece -> model.access(places.length, piece)
                    .delete(piece.connection(), model.key, batch.project(places, model.key)));
        }
    }

    @FunctionalInterface
    private interface Way {
        void take(BatchScope piece) throws SQLException;
    }

    private boolean succeeds(BatchScope scope, Way way) throws SQLException {
        try (BatchScope piece = scope.enter()) {
            way.take(piece);
            piece.commit();
            return true;
        } catch (BadValueException e) {
            return false;
        } catch (SQLException e) {
            if (model.dialect.errors().classify(e) != Errors.Kind.BAD_ROW
                    || scope.rollbackCause().isPresent()) {
                throw e;
            }
            return false;
        }
    }

    /** The version goes along, so that a row which will not get its new value keeps its old one. */
    private void set(IntFunction<@Nullable Object> values, BatchScope scope) throws SQLException {
        if (column.equals(model.version)) {
            throw new BadValueException("a version cannot step aside");
        }
        List<TableColumn> address = Stream.concat(model.key.stream(), Stream.ofNullable(model.version))
                .distinct()
                .toList();
        model.access(places.length, scope)
                .update(
                        scope.connection(),
                        Stream.concat(address.stream(), Stream.of(column)).toList(),
                        batch.project(places, address).withColumn(column.asColumn(), values),
                        List.of(column));
    }

    private IntFunction<@Nullable Object> spareValues(Connection connection) throws SQLException {
        IntFunction<Object> spare =
                switch (column.type()) {
                    case TEXT -> at -> spareText(Objects.toString(batch.value(places[at], column), ""));
                    case INTEGER, LONG, BIG_INTEGER, DECIMAL, FLOAT, DOUBLE -> {
                        BigDecimal highest = highest(connection);
                        yield at -> highest.add(BigDecimal.valueOf(at + 1L));
                    }
                    case UUID -> at -> UUID.randomUUID();
                    case BINARY -> at -> spareText("").getBytes(StandardCharsets.US_ASCII);
                    default -> at -> spareTime(batch.value(places[at], column));
                };
        UnaryOperator<Object> converter = model.dialect.values().converter(column);
        return at -> converter.apply(spare.apply(at));
    }

    /** Random letters before the end of the new value, which so keeps a form such as that of a mail address. */
    private String spareText(String wanted) {
        int room = column.size() > 0 ? column.size() : Integer.MAX_VALUE;
        StringBuilder text = new StringBuilder();
        ThreadLocalRandom.current()
                .ints(Math.min(RANDOM_LETTERS, room), 'a', 'z' + 1)
                .forEach(text::appendCodePoint);
        int tooMany = wanted.codePointCount(0, wanted.length()) - (room - text.length());
        wanted.codePoints().skip(Math.max(0, tooMany)).forEach(text::appendCodePoint);
        return text.toString();
    }

    private static Object spareTime(@Nullable Object wanted) {
        if (wanted instanceof Temporal time && time.isSupported(ChronoUnit.DAYS)) {
            return time.plus(SPARE_DAYS + ThreadLocalRandom.current().nextLong(SPARE_DAYS), ChronoUnit.DAYS);
        }
        throw new BadValueException("the type has no spare value");
    }

    /** The highest value that the column has, or that the batch gives it. */
    private BigDecimal highest(Connection connection) throws SQLException {
        String sql = "SELECT MAX(" + model.dialect.catalog().quote(column.name()) + ") FROM " + model.table.sql();
        return Stream.concat(
                        Statements.texts(connection, sql).stream(),
                        IntStream.range(0, batch.rows().size()).mapToObj(row -> batch.value(row, column)))
                .filter(value ->
                        value instanceof Number || (value instanceof String text && text.matches("[-\\d.eE+]+")))
                .map(value -> (BigDecimal) Conversions.convert(value, ValueType.DECIMAL))
                .reduce(BigDecimal.ZERO, BigDecimal::max);
    }

    private Set<String> referencedColumns(Connection connection) throws SQLException {
        TableName name = model.table.name();
        Set<String> referenced = new HashSet<>();
        try (ResultSet keys = connection.getMetaData().getExportedKeys(name.catalog(), name.schema(), name.name())) {
            while (keys.next()) {
                referenced.add(String.valueOf(keys.getString("PKCOLUMN_NAME")).toLowerCase(Locale.ROOT));
            }
        } catch (SQLFeatureNotSupportedException e) {
            referenced.add(column.name().toLowerCase(Locale.ROOT));
        }
        return referenced;
    }

    /** Whether an insert of the rows gives just what an update would. */
    private boolean replacesWholeRows() {
        return model.table.columns().stream()
                .filter(each -> each.fill() != TableColumn.Fill.COMPUTED && !model.key.contains(each))
                .allMatch(each ->
                        model.updatable.contains(each) && Arrays.stream(places).allMatch(row -> batch.has(row, each)));
    }
}
