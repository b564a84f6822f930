package io.github.camelpipeline.internal.database.h2;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Finds uncommitted rows by reading a range twice, with and without them. Any user who may read the table can do that,
 * whereas only an administrator sees the sessions and locks of others.
 */
final class H2LateCommits implements LateCommits {
    private static final int PAGE = 10_000;

    private final Catalog catalog;
    private final Values values;

    H2LateCommits(Catalog catalog, Values values) {
        this.catalog = catalog;
        this.values = values;
    }

    @Override
    public Duration settleDelay() {
        // An INSERT draws its id a moment before its row can be seen.
        return Duration.ofMillis(250);
    }

    @Override
    public Writers watch(Connection connection, Table table, TableColumn cursor, @Nullable Object after, Object upTo)
            throws SQLException {
        return H2Catalog.isLinked(connection, table) ? Writers.NONE : new Range(table, cursor, after, upTo);
    }

    @Override
    public List<String> caveats(Connection connection, Table table, TableColumn cursor) throws SQLException {
        return H2Catalog.isLinked(connection, table)
                ? List.of("a linked table does not show its writers, so a row that commits late can be missed: read"
                        + " from the database that has it, or set settleDelay above your longest transaction")
                : List.of();
    }

    /** Shrinks from below, page by page, as its rows turn out to be committed. */
    private final class Range implements Writers {
        private final Table table;
        private final TableColumn cursor;
        private final String name;
        private final Object upTo;

        /** An update within one tick of the clock leaves a timestamp as it is, and shows only in the other columns. */
        private final List<TableColumn> compared;

        private @Nullable Object after;

        Range(Table table, TableColumn cursor, @Nullable Object after, Object upTo) {
            this.table = table;
            this.cursor = cursor;
            this.name = catalog.quote(cursor.name());
            this.after = after;
            this.upTo = upTo;
            this.compared = cursor.type().isWholeNumber() ? List.of() : table.columns();
        }

        @Override
        public Optional<String> stillOpen(Connection connection) throws SQLException {
            int isolation = connection.getTransactionIsolation();
            try {
                while (!upTo.equals(after)) {
                    connection.setTransactionIsolation(Connection.TRANSACTION_READ_UNCOMMITTED);
                    Object end = pageEnd(connection);
                    Map<String, Integer> written = rows(connection, end);
                    connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
                    Map<String, Integer> committed = rows(connection, end);
                    if (written.entrySet().stream()
                            .anyMatch(row -> row.getValue() > committed.getOrDefault(row.getKey(), 0))) {
                        return Optional.of("a transaction with uncommitted rows in " + table.name());
                    }
                    after = end;
                }
                return Optional.empty();
            } finally {
                connection.setTransactionIsolation(isolation);
            }
        }

        private Object pageEnd(Connection connection) throws SQLException {
            String last = " ORDER BY " + name + " OFFSET " + PAGE + " ROWS FETCH FIRST ROW ONLY";
            try (PreparedStatement select = connection.prepareStatement(select(name) + last);
                    ResultSet found = run(select, upTo)) {
                return found.next() ? requireNonNull(values.getter(cursor).get(found, 1)) : upTo;
            }
        }

        /** How often each row occurs: more than once only in a view, which has no row id. */
        private Map<String, Integer> rows(Connection connection, Object end) throws SQLException {
            Map<String, Integer> rows = new HashMap<>();
            String list = name
                    + (table.view() ? ", 0" : ", _ROWID_")
                    + compared.stream()
                            .map(column -> ", " + catalog.quote(column.name()))
                            .collect(Collectors.joining());
            try (PreparedStatement select = connection.prepareStatement(select(list));
                    ResultSet found = run(select, end)) {
                while (found.next()) {
                    rows.merge(found.getString(1) + " " + found.getLong(2) + " " + checksum(found), 1, Integer::sum);
                }
            }
            return rows;
        }

        private long checksum(ResultSet row) throws SQLException {
            CRC32 checksum = new CRC32();
            int place = 3;
            for (TableColumn column : compared) {
                byte[] value = column.type() == ValueType.BINARY
                        ? row.getBytes(place)
                        : Objects.toString(row.getString(place), "").getBytes(StandardCharsets.UTF_8);
                checksum.update(row.wasNull() ? 0 : 1);
                if (value != null) {
                    checksum.update(value);
                }
                place++;
            }
            return checksum.getValue();
        }

        private String select(String list) {
            // RAND() keeps H2 from answering with the result it cached under the other isolation level.
            return "SELECT " + list + " FROM " + table.sql() + " WHERE RAND() < 2 AND " + name + " <= ?"
                    + (after == null ? "" : " AND " + name + " > ?");
        }

        private ResultSet run(PreparedStatement select, Object end) throws SQLException {
            values.bind(select, 1, cursor, end);
            if (after != null) {
                values.bind(select, 2, cursor, after);
            }
            return select.executeQuery();
        }
    }
}
