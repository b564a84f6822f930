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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Access through one statement for each row: for a handful of rows, and where there are no temporary tables. */
public final class DirectAccess implements KeyedAccess {
    private final KeyedTable target;
    private final Values values;
    private final Optional<Staging> staging;

    public DirectAccess(KeyedTable target) {
        this.target = target;
        this.values = target.dialect().values();
        this.staging = target.dialect().staging();
    }

    @Override
    public boolean areDistinct(Connection connection, Rows keys) {
        return keys.size() == 1;
    }

    @Override
    @SuppressWarnings("try")
    public Map<Integer, List<@Nullable Object>> find(
            Connection connection, Rows keys, List<TableColumn> wanted, String locking) throws SQLException {
        String sql = "SELECT 1" + target.select("", wanted) + " FROM "
                + target.table().sql() + staging.map(Staging::reserving).orElse("") + where(target.key())
                + locking;
        Map<Integer, List<@Nullable Object>> found = new HashMap<>();
        try (Staging.Session session = sessionToCompare(connection, keys);
                PreparedStatement statement = connection.prepareStatement(sql);
                QueryTimeout timeout = QueryTimeout.of(statement, target.timeoutSeconds())) {
            for (int row = 0; row < keys.size(); row++) {
                bind(statement, target.key(), target.key(), keys, row);
                try (ResultSet result = timeout.statement().executeQuery()) {
                    if (result.next()) {
                        found.put(row, target.read(result, wanted));
                    }
                }
            }
        }
        return found;
    }

    @Override
    public int update(Connection connection, List<TableColumn> columns, Rows rows, List<TableColumn> set)
            throws SQLException {
        String assignments = set.stream()
                .map(column -> target.quote(column) + " = " + values.placeholder(column))
                .collect(Collectors.joining(", "));
        return change(connection, "UPDATE " + target.table().sql() + " SET " + assignments, set, columns, rows);
    }

    @Override
    public int delete(Connection connection, List<TableColumn> columns, Rows rows) throws SQLException {
        return change(connection, "DELETE FROM " + target.table().sql(), List.of(), columns, rows);
    }

    private int change(Connection connection, String head, List<TableColumn> set, List<TableColumn> columns, Rows rows)
            throws SQLException {
        List<TableColumn> parameters = new ArrayList<>(set);
        parameters.addAll(target.key());
        if (target.guards(columns)) {
            parameters.add(requireNonNull(target.version()));
        }
        try (Staging.Session session =
                        staging.isPresent() ? staging.get().session(connection, false, columns, rows) : () -> {};
                PreparedStatement statement = connection.prepareStatement(head + where(columns));
                QueryTimeout timeout = QueryTimeout.of(statement, target.timeoutSeconds())) {
            IntSummaryStatistics counts = new IntSummaryStatistics();
            for (Rows part : session.split(rows)) {
                for (int row = 0; row < part.size(); row++) {
                    bind(statement, parameters, columns, part, row);
                    statement.addBatch();
                }
                Arrays.stream(timeout.statement().executeBatch()).forEach(counts);
            }
            return counts.getMin() < 0 ? UNTOLD : (int) counts.getSum();
        }
    }

    /** Only an instant depends on the session: a zone with summer time may show two of them as one wall clock. */
    private Staging.Session sessionToCompare(Connection connection, Rows keys) throws SQLException {
        boolean instants = target.key().stream().anyMatch(column -> column.type() == ValueType.OFFSET_DATE_TIME);
        return instants && staging.isPresent()
                ? staging.get().session(connection, false, target.key(), keys)
                : () -> {};
    }

    private String where(List<TableColumn> columns) {
        return " WHERE " + target.match("", columns, values::placeholder);
    }

    private void bind(
            PreparedStatement statement, List<TableColumn> parameters, List<TableColumn> columns, Rows rows, int row)
            throws SQLException {
        for (int place = 0; place < parameters.size(); place++) {
            TableColumn column = parameters.get(place);
            values.bind(statement, place + 1, column, rows.value(row, columns.indexOf(column)));
        }
    }
}
