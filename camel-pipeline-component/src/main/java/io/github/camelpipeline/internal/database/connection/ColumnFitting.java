package io.github.camelpipeline.internal.database.connection;

import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.MalformedText;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Chooses, for a table that is to be created in another product, types that hold the values which the source has. */
final class ColumnFitting {
    private static final Logger LOG = LoggerFactory.getLogger(ColumnFitting.class);
    private static final int MOST_WHOLE_DIGITS = 65;
    /** Well below what any database allows in a SELECT list. */
    private static final int COLUMNS_PER_QUERY = 100;

    private final Dialect source;
    private final Dialect target;

    ColumnFitting(Dialect source, Dialect target) {
        this.source = source;
        this.target = target;
    }

    /**
     * The model with other types where the usual ones would refuse or round a value.
     *
     * @param model the table's columns in the same order, perhaps with wider types
     * @param filter the condition for the rows that will be copied
     */
    Table fit(Connection connection, Table table, Table model, @Nullable String filter) throws SQLException {
        Map<TableColumn, List<Object>> extremes = new HashMap<>();
        List<TableColumn> doubtful = table.columns().stream()
                .filter(column -> !aggregates(column).isEmpty())
                .toList();
        String from = " FROM " + table.sql() + (filter == null || filter.isBlank() ? "" : " WHERE (" + filter + "\n)");
        for (int first = 0; first < doubtful.size(); first += COLUMNS_PER_QUERY) {
            int end = Math.min(doubtful.size(), first + COLUMNS_PER_QUERY);
            extremes.putAll(readExtremes(connection, doubtful.subList(first, end), from));
        }
        List<TableColumn> columns = IntStream.range(0, model.columns().size())
                .mapToObj(place -> fit(
                        table,
                        model.columns().get(place),
                        extremes.get(table.columns().get(place))))
                .toList();
        return new Table(model.name(), model.sql(), model.view(), columns, model.primaryKey(), model.uniqueKeys());
    }

    private List<String> aggregates(TableColumn column) {
        return source.values().mapping(column).extremes(source.catalog().quote(column.name()));
    }

    private Map<TableColumn, List<Object>> readExtremes(Connection connection, List<TableColumn> columns, String from)
            throws SQLException {
        String list = columns.stream()
                .flatMap(column ->
                        aggregates(column).stream().map(source.values().mapping(column)::select))
                .collect(Collectors.joining(", "));
        Map<TableColumn, List<Object>> extremes = new HashMap<>();
        try (PreparedStatement statement = connection.prepareStatement("SELECT " + list + from);
                ResultSet result = statement.executeQuery()) {
            result.next();
            int index = 0;
            for (TableColumn column : columns) {
                List<Object> values = new ArrayList<>();
                for (int left = aggregates(column).size(); left > 0; left--) {
                    Object value = source.values().mapping(column).read(result, ++index);
                    if (value != null && !(value instanceof MalformedText)) {
                        values.add(value);
                    }
                }
                extremes.put(column, values);
            }
        }
        return extremes;
    }

    private TableColumn fit(Table table, TableColumn usual, @Nullable List<Object> extremes) {
        if (usual.type() == ValueType.OTHER) {
            return retyped(usual, ValueType.TEXT, 0, -1);
        }
        if (extremes == null) {
            return usual;
        }
        if (holds(usual, extremes)) {
            // A time may be declared finer than the target's, and yet no value is.
            int scale = target.definitions().asCreated(usual).scale();
            boolean time = TemporalAccessor.class.isAssignableFrom(usual.type().javaType());
            return time && scale >= 0 && scale < usual.scale() ? retyped(usual, usual.type(), 0, scale) : usual;
        }
        for (TableColumn other : alternatives(usual)) {
            if (holds(other, extremes)) {
                LOG.warn(
                        "Column {} of {} has values that the usual type in {} cannot hold, so it is created as {}",
                        usual.name(),
                        table.name(),
                        target.name(),
                        other.type().name().toLowerCase(Locale.ROOT));
                return other;
            }
        }
        return usual;
    }

    /** Roomier types, of which the first keeps the most meaning. */
    private static List<TableColumn> alternatives(TableColumn usual) {
        TableColumn text = retyped(usual, ValueType.TEXT, 0, -1);
        return switch (usual.type()) {
            case BOOLEAN -> List.of(retyped(usual, ValueType.INTEGER, 0, 0));
            case DECIMAL ->
                List.of(
                        retyped(usual, ValueType.DECIMAL, 0, -1),
                        retyped(usual, ValueType.DECIMAL, MOST_WHOLE_DIGITS, 0),
                        text);
            default -> List.of(text);
        };
    }

    private boolean holds(TableColumn model, List<Object> values) {
        ColumnMapping mapping = target.values().mapping(target.definitions().asCreated(model));
        try {
            for (Object value : values) {
                Object converted = mapping.convert(value);
                mapping.checkSize(converted);
                if (mapping.rounds(value, converted)) {
                    return false;
                }
            }
            return true;
        } catch (BadValueException e) {
            return false;
        }
    }

    private static TableColumn retyped(TableColumn column, ValueType type, int size, int scale) {
        return column.typed(type, "", size, scale);
    }
}
