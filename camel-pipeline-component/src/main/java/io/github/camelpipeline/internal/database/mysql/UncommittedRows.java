package io.github.camelpipeline.internal.database.mysql;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds uncommitted rows as those that READ UNCOMMITTED shows and READ COMMITTED, just afterwards, does not. Neither
 * read takes a row lock or needs more than SELECT. One such row gives its transaction away, along with the ids that it
 * has reserved but not yet used.
 */
final class UncommittedRows implements LateCommits {
    private static final int SLICE_ROWS = 20_000;

    private final Dialect dialect;

    UncommittedRows(Dialect dialect) {
        this.dialect = dialect;
    }

    @Override
    public Duration settleDelay() {
        return Duration.ofMillis(500);
    }

    @Override
    public Writers watch(Connection connection, Table table, TableColumn cursor, @Nullable Object after, Object upTo)
            throws SQLException {
        Watch watch = new Watch(table, cursor, after, upTo);
        watch.awaitStatements(connection);
        return watch;
    }

    /** First the statements that may not have written their rows yet, and then the rows. */
    private final class Watch implements Writers {
        private final Table table;
        private final TableColumn cursor;
        private final @Nullable Object after;
        private final Object upTo;
        private final RunningStatements statements;
        private @Nullable Writers rows;

        Watch(Table table, TableColumn cursor, @Nullable Object after, Object upTo) {
            this.table = table;
            this.cursor = cursor;
            this.after = after;
            this.upTo = upTo;
            this.statements = new RunningStatements(table);
        }

        Optional<String> awaitStatements(Connection connection) throws SQLException {
            // No id is reserved below 1.
            boolean roomless = after == null && upTo instanceof Number id && id.doubleValue() <= 1;
            Optional<String> running = roomless ? Optional.empty() : statements.stillRunning(connection);
            if (running.isEmpty()) {
                rows = watchRows(connection, table, cursor, after, upTo);
            }
            return running;
        }

        @Override
        public Optional<String> stillOpen(Connection connection) throws SQLException {
            Optional<String> running = rows == null ? awaitStatements(connection) : Optional.empty();
            return rows == null ? running : rows.stillOpen(connection);
        }

        @Override
        public Optional<String> doubt() {
            return statements.gaveUp()
                    ? Optional.of(
                            "a statement kept the table in use, and if it has reserved ids that were passed, their"
                                    + " rows are missed: set settleDelay above your longest statement, or grant PROCESS")
                    : Optional.empty();
        }
    }

    private Writers watchRows(
            Connection connection, Table table, TableColumn cursor, @Nullable Object after, Object upTo)
            throws SQLException {
        Map<Range, Set<String>> open = new LinkedHashMap<>();
        try (Isolation isolation = new Isolation(connection)) {
            for (Object from = after; !upTo.equals(from); ) {
                Object full = new Range(table, cursor, from, upTo).endOfSlice(connection);
                Range slice = new Range(table, cursor, from, full == null ? upTo : full);
                if (full == null || !slice.hasNoGap()) {
                    open.put(slice, slice.uncommitted(isolation));
                }
                from = slice.upTo;
            }
        }
        open.values().removeIf(Set::isEmpty);
        return open.isEmpty() ? Writers.NONE : later -> stillOpen(later, table, open);
    }

    @Override
    public List<String> caveats(Connection connection, Table table, TableColumn cursor) throws SQLException {
        List<String> caveats = new ArrayList<>(UnseenWriters.caveats(connection, table));
        if (!leadsPrimaryKey(table, cursor)) {
            caveats.add("column " + cursor.name() + " does not lead the primary key of a table, so an INSERT that"
                    + " waits for a lock on its first row can stay unseen: set settleDelay above your longest"
                    + " lock wait");
        }
        return caveats;
    }

    private static Optional<String> stillOpen(Connection connection, Table table, Map<Range, Set<String>> open)
            throws SQLException {
        try (Isolation isolation = new Isolation(connection)) {
            for (Iterator<Map.Entry<Range, Set<String>>> slices =
                            open.entrySet().iterator();
                    slices.hasNext(); ) {
                Map.Entry<Range, Set<String>> slice = slices.next();
                // A row deleted between the two reads looks uncommitted, but only once.
                slice.getValue().retainAll(slice.getKey().uncommitted(isolation));
                if (!slice.getValue().isEmpty()) {
                    return Optional.of("a transaction with uncommitted rows in " + table.name());
                }
                slices.remove();
            }
        }
        return Optional.empty();
    }

    private static boolean leadsPrimaryKey(Table table, TableColumn cursor) {
        return table.primaryKey().indexOf(cursor.name()) == 0;
    }

    /** Switches a connection's isolation level, and puts the old one back when closed. */
    private static final class Isolation implements AutoCloseable {
        private final Connection connection;
        private final int found;

        Isolation(Connection connection) throws SQLException {
            this.connection = connection;
            this.found = connection.getTransactionIsolation();
        }

        Connection at(int level) throws SQLException {
            connection.setTransactionIsolation(level);
            return connection;
        }

        @Override
        public void close() throws SQLException {
            connection.setTransactionIsolation(found);
        }
    }

    /** The rows above one cursor value and up to another. */
    private final class Range {
        private final Values values = dialect.values();
        private final Table table;
        private final TableColumn cursor;
        private final String name;
        private final @Nullable Object after;
        private final Object upTo;

        Range(Table table, TableColumn cursor, @Nullable Object after, Object upTo) {
            this.table = table;
            this.cursor = cursor;
            this.name = dialect.catalog().quote(cursor.name());
            this.after = after;
            this.upTo = upTo;
        }

        /** The cursor value that ends the first full slice, if there are that many rows. */
        @Nullable
        Object endOfSlice(Connection connection) throws SQLException {
            String tail = " ORDER BY " + name + " LIMIT 1 OFFSET " + (SLICE_ROWS - 1);
            List<Object> end = select(
                    connection,
                    values.select(cursor, name),
                    tail,
                    row -> requireNonNull(values.getter(cursor).get(row, 1)));
            return end.isEmpty() ? null : end.get(0);
        }

        /** Whether this full slice has a row for every id. */
        boolean hasNoGap() {
            return cursor.type().isWholeNumber()
                    && table.uniqueKeys().contains(List.of(cursor.name()))
                    && after instanceof Number low
                    && ((Number) upTo).longValue() - low.longValue() == SLICE_ROWS;
        }

        /** The marks that occur more often with the uncommitted changes than without. */
        Set<String> uncommitted(Isolation isolation) throws SQLException {
            Set<String> uncommitted = new HashSet<>();
            for (String mark : marks()) {
                String digest = "CONCAT_WS(' ', COUNT(*), SUM(CRC32(" + mark + ")))";
                if (!texts(isolation.at(Connection.TRANSACTION_READ_UNCOMMITTED), digest)
                        .equals(texts(isolation.at(Connection.TRANSACTION_READ_COMMITTED), digest))) {
                    Map<String, Integer> surplus = new HashMap<>();
                    texts(isolation.at(Connection.TRANSACTION_READ_UNCOMMITTED), mark)
                            .forEach(row -> surplus.merge(row, 1, Integer::sum));
                    texts(isolation.at(Connection.TRANSACTION_READ_COMMITTED), mark)
                            .forEach(row -> surplus.merge(row, -1, Integer::sum));
                    surplus.values().removeIf(count -> count <= 0);
                    uncommitted.addAll(surplus.keySet());
                }
            }
            return uncommitted;
        }

        /**
         * Expressions that tell rows apart. Where a cursor value can repeat, an insert and an update can cancel out in
         * it, and an update within the same second leaves it as it is; the whole row shows both. The cursor with the key
         * still shows a row that its transaction changes again.
         */
        private List<String> marks() {
            if (cursor.type().isWholeNumber() && table.uniqueKeys().contains(List.of(cursor.name()))) {
                return List.of(values.select(cursor, name));
            }
            return List.of(
                    checksums(column ->
                            column.equals(cursor) || table.primaryKey().contains(column.name())),
                    checksums(column -> column.type() != ValueType.BINARY
                            || column.typeName().contains("binary")
                            || column.typeName().contains("blob")));
        }

        private String checksums(Predicate<TableColumn> wanted) {
            return table.columns().stream()
                    .filter(wanted)
                    .map(column -> "COALESCE(CRC32(" + dialect.catalog().quote(column.name()) + "), '')")
                    .collect(Collectors.joining(", ", "CONCAT_WS(' ', ", ")"));
        }

        private List<String> texts(Connection connection, String expression) throws SQLException {
            return select(connection, expression, "", row -> row.getString(1));
        }

        private <T> List<T> select(Connection connection, String expression, String tail, Statements.Mapper<T> mapper)
                throws SQLException {
            // A row that waits for a lock in another index is in the primary one already.
            String sql = "SELECT " + expression + " FROM " + table.sql()
                    + (leadsPrimaryKey(table, cursor) ? " FORCE INDEX (PRIMARY)" : "")
                    + " WHERE " + name + " <= " + values.placeholder(cursor)
                    + (after == null ? "" : " AND " + name + " > " + values.placeholder(cursor)) + tail;
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                values.bind(statement, 1, cursor, upTo);
                if (after != null) {
                    values.bind(statement, 2, cursor, after);
                }
                return Statements.all(statement, mapper);
            }
        }
    }
}
