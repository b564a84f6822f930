package io.github.camelpipeline.internal.database.keyed;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.QueryTimeout;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Set-based access: a bulk load into a temporary table, and one statement that joins it. */
public final class StagedAccess implements KeyedAccess {
    private final KeyedTable target;
    private final Staging staging;
    private final String table;

    public StagedAccess(KeyedTable target, Staging staging) {
        this.target = target;
        this.staging = staging;
        this.table = target.table().sql();
    }

    @Override
    public boolean areDistinct(Connection connection, Rows keys) throws SQLException {
        String key = target.dialect().catalog().quote(target.key());
        // The empty half of the union lends it the table's collations.
        return staged(connection, target.isIndexed(), target.key(), keys, stage -> {
            try (PreparedStatement statement = connection.prepareStatement("SELECT COUNT(*) FROM (SELECT " + key
                            + " FROM " + table + " WHERE 1 = 0 UNION SELECT " + key + " FROM " + stage + " s) u");
                    QueryTimeout timeout = QueryTimeout.of(statement, target.timeoutSeconds());
                    ResultSet count = timeout.statement().executeQuery()) {
                return count.next() && count.getInt(1) == keys.size();
            }
        });
    }

    @Override
    public Map<Integer, List<@Nullable Object>> find(
            Connection connection, Rows keys, List<TableColumn> wanted, String locking) throws SQLException {
        Optional<Map<Integer, List<@Nullable Object>>> inRange =
                wanted.isEmpty() && locking.isEmpty() ? findInRange(connection, keys) : Optional.empty();
        if (inRange.isPresent()) {
            return inRange.get();
        }
        return staged(connection, target.isIndexed(), target.key(), keys, stage -> {
            String sql = "SELECT s." + target.dialect().catalog().quote(Staging.NUMBER) + target.select("t.", wanted)
                    + " FROM " + staging.join(table, stage, match(target.key())) + locking;
            try (PreparedStatement statement = connection.prepareStatement(sql);
                    QueryTimeout timeout = QueryTimeout.of(statement, target.timeoutSeconds());
                    ResultSet result = timeout.statement().executeQuery()) {
                Map<Integer, List<@Nullable Object>> found = new HashMap<>(2 * keys.size());
                while (result.next()) {
                    found.put(result.getInt(1), target.read(result, wanted));
                }
                return found;
            }
        });
    }

    /** Ids that ascend and lie close together, as a batch's often do, take one range scan and no stage. */
    private Optional<Map<Integer, List<@Nullable Object>>> findInRange(Connection connection, Rows keys)
            throws SQLException {
        TableColumn id = target.key().get(0);
        if (target.key().size() > 1
                || !target.isIndexed()
                || (id.type() != ValueType.LONG && id.type() != ValueType.INTEGER)) {
            return Optional.empty();
        }
        long[] ids = new long[keys.size()];
        for (int row = 0; row < ids.length; row++) {
            if (!(keys.value(row, 0) instanceof Long || keys.value(row, 0) instanceof Integer)) {
                return Optional.empty();
            }
            ids[row] = ((Number) requireNonNull(keys.value(row, 0))).longValue();
            if (row > 0 && (ids[row] <= ids[row - 1] || (double) ids[row] - (double) ids[0] > 4.0 * ids.length)) {
                return Optional.empty();
            }
        }
        String column = target.quote(id);
        try (PreparedStatement statement = connection.prepareStatement("SELECT " + column + " FROM " + table
                        + staging.reserving() + " WHERE " + column + " BETWEEN ? AND ?");
                QueryTimeout timeout = QueryTimeout.of(statement, target.timeoutSeconds())) {
            statement.setLong(1, ids[0]);
            statement.setLong(2, ids[ids.length - 1]);
            Values.Getter getter = target.dialect().values().getter(id);
            Map<Integer, List<@Nullable Object>> found = new HashMap<>(2 * ids.length);
            try (ResultSet result = timeout.statement().executeQuery()) {
                while (result.next()) {
                    Object stored = getter.get(result, 1);
                    int row = stored instanceof Long || stored instanceof Integer
                            ? Arrays.binarySearch(ids, ((Number) stored).longValue())
                            : -1;
                    if (row >= 0) {
                        found.put(row, List.of());
                    }
                }
            }
            return Optional.of(found);
        }
    }

    @Override
    public int update(Connection connection, List<TableColumn> columns, Rows rows, List<TableColumn> set)
            throws SQLException {
        return staged(
                connection,
                false,
                columns,
                rows,
                stage -> change(connection, staging.update(table, stage, quoted(set), match(columns))));
    }

    @Override
    public int delete(Connection connection, List<TableColumn> columns, Rows rows) throws SQLException {
        return staged(
                connection,
                false,
                columns,
                rows,
                stage -> change(connection, staging.delete(table, stage, quoted(target.key()), match(columns))));
    }

    private String match(List<TableColumn> columns) {
        return target.match("t.", columns, column -> "s." + target.quote(column));
    }

    private List<String> quoted(List<TableColumn> columns) {
        return columns.stream().map(target::quote).toList();
    }

    private int change(Connection connection, String sql) throws SQLException {
        return staging.change(connection, sql, target.isIndexed(), target.timeoutSeconds());
    }

    @SuppressWarnings("try")
    private <T> T staged(
            Connection connection, boolean indexedQuery, List<TableColumn> columns, Rows rows, Staging.OnStage<T> work)
            throws SQLException {
        try (Staging.Session session = staging.session(connection, indexedQuery, columns, rows)) {
            return staging.with(
                    connection,
                    target.table(),
                    target.dialect().catalog(),
                    columns,
                    rows,
                    target.timeoutSeconds(),
                    work);
        }
    }
}
