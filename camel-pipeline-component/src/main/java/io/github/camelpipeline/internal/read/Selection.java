package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Names;
import io.github.camelpipeline.internal.database.QueryTimeout;
import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.options.TableOptions;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows and columns that a reader was asked for, and the queries that fetch them. */
final class Selection {
    /** A condition with its parameters, each of which is a value of some column. */
    record Condition(String sql, List<TableColumn> columns, List<Object> values) {
        static final Condition NONE = of("");

        static Condition of(String sql) {
            return new Condition(sql, List.of(), List.of());
        }

        Condition and(Condition other) {
            return sql.isEmpty() ? other : other.sql.isEmpty() ? this : join("", " AND ", other, "");
        }

        Condition or(Condition other) {
            return join("(", " OR ", other, ")");
        }

        private Condition join(String open, String operator, Condition other, String close) {
            return new Condition(
                    open + sql + operator + other.sql + close,
                    Stream.concat(columns.stream(), other.columns.stream()).toList(),
                    Stream.concat(values.stream(), other.values.stream()).toList());
        }
    }

    /** Makes something of a query's result. */
    @FunctionalInterface
    interface Reading<T extends @Nullable Object> {
        T from(ResultSet result) throws SQLException;
    }

    final Database database;
    final Dialect dialect;
    final Table table;
    final List<TableColumn> columns;
    final int batchSize;
    private final int timeoutSeconds;
    private final Condition filter;

    Selection(Database database, Table table, TableOptions options, @Nullable String filter, int timeoutSeconds)
            throws SQLException {
        this.database = database;
        this.dialect = database.dialect();
        this.table = table;
        List<String> wanted = Names.list(options.getColumns());
        this.columns = wanted.isEmpty()
                ? table.columns()
                : table.require(wanted, "columns").stream().distinct().toList();
        this.batchSize = options.getBatchSize();
        this.timeoutSeconds = timeoutSeconds;
        // The line break ends any comment in the filter, which would otherwise swallow the rest of the query.
        this.filter = filter == null || filter.isBlank() ? Condition.NONE : Condition.of("(" + filter + "\n)");
    }

    /** Has the database judge the columns and the filter, without reading a row. */
    void verify() throws SQLException {
        try {
            query(select(columns), filtered(Condition.of("1 = 0")), "", 1, ResultSet::next);
        } catch (SQLException e) {
            if (String.valueOf(e.getSQLState()).startsWith("08")) {
                throw e;
            }
            throw new SetupException(
                    "Cannot read " + table.name() + (filter.sql().isEmpty() ? "" : " with this filter") + ": "
                            + e.getMessage(),
                    e);
        }
    }

    String quote(TableColumn column) {
        return dialect.catalog().quote(column.name());
    }

    Condition compare(TableColumn column, String operator, Object value) {
        return new Condition(
                quote(column) + " " + operator + " " + dialect.values().placeholder(column),
                List.of(column),
                List.of(value));
    }

    Condition filtered(Condition condition) {
        return condition.and(filter);
    }

    String select(List<TableColumn> selected) {
        return selected.stream()
                .map(column -> dialect.values().select(column, quote(column)))
                .collect(Collectors.joining(", "));
    }

    /** The value of MIN or MAX over a column of the whole table; null if it has none. */
    @Nullable
    Object extreme(String function, TableColumn column) throws SQLException {
        Values values = dialect.values();
        return query(
                        values.select(column, function + "(" + quote(column) + ")"),
                        Condition.NONE,
                        "",
                        0,
                        result -> Optional.ofNullable(
                                result.next() ? values.getter(column).get(result, 1) : null))
                .orElse(null);
    }

    long count(Condition condition) throws SQLException {
        return query("COUNT(*)", filtered(condition), "", 0, result -> result.next() ? result.getLong(1) : 0);
    }

    /** Runs a query in auto-commit mode, for at most so many rows; 0 for all. */
    <T extends @Nullable Object> T query(String list, Condition where, String order, int limit, Reading<T> reading)
            throws SQLException {
        String select = sql(list, where) + order;
        return database.call(connection -> {
            try (PreparedStatement statement = connection.prepareStatement(
                            limit == 0 ? select : dialect.scans().limit(select, limit));
                    QueryTimeout timeout = QueryTimeout.of(statement, timeoutSeconds)) {
                statement.setMaxRows(limit);
                dialect.scans().preparePage(statement, limit);
                try (ResultSet result = bind(timeout.statement(), where).executeQuery()) {
                    return reading.from(result);
                }
            }
        });
    }

    String sql(String list, Condition where) {
        return "SELECT " + list + " FROM " + table.sql() + (where.sql().isEmpty() ? "" : " WHERE " + where.sql());
    }

    int timeoutSeconds() {
        return timeoutSeconds;
    }

    private PreparedStatement bind(PreparedStatement statement, Condition where) throws SQLException {
        for (int place = 0; place < where.values().size(); place++) {
            dialect.values()
                    .bind(
                            statement,
                            place + 1,
                            where.columns().get(place),
                            where.values().get(place));
        }
        return statement;
    }
}
