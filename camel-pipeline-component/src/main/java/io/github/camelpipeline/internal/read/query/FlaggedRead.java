package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.Batch;
import io.github.camelpipeline.internal.database.QueryTimeout;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows whose flag is NULL, and stamps them once they have landed. Their keys commit with the checkpoint, so
 * whoever reads it next can finish the stamping.
 */
public final class FlaggedRead implements ReadMode {
    private static final int KEYS_PER_STATEMENT = 500;

    private final Selection selection;
    private final TableColumn flag;
    private final ReadMode rows;

    /** The selection already leaves out the stamped rows. */
    public FlaggedRead(Selection selection, String column, ReadMode rows) {
        this.selection = selection;
        this.flag = selection.table.require(column, "flagColumn");
        this.rows = rows;
        if (!ReadableColumns.canBeFlag(flag) || selection.table.isQuery()) {
            throw new SetupException("Column " + flag.name() + " of " + selection.table.name()
                    + " cannot be stamped: set flagColumn to a table's date-time column that may be NULL");
        }
    }

    @Override
    public String cursor() {
        return (rows.remembers() ? rows.cursor() + " and " : "") + "flag " + flag.name();
    }

    @Override
    public boolean remembers() {
        return true;
    }

    @Override
    public List<String> firstPosition() throws SQLException {
        return rows.firstPosition();
    }

    @Override
    public BatchSource open(List<String> position, BooleanSupplier cancelled) throws SQLException {
        BatchSource unstamped = rows.open(position, cancelled);
        return new BatchSource() {
            @Override
            public @Nullable Batch next() throws SQLException, InterruptedException {
                Batch batch = unstamped.next();
                if (batch == null) {
                    return null;
                }
                List<List<String>> keys = IntStream.range(0, batch.rows().size())
                        .mapToObj(row -> selection.keyText(batch.rows().origin(row)))
                        .toList();
                return new Batch(batch.rows(), rows.remembers() ? batch.position() : List.of(), keys, batch.effect());
            }

            @Override
            public void close() {
                unstamped.close();
            }
        };
    }

    @Override
    public void acknowledge(List<List<String>> keys) throws SQLException {
        // A list of values uses the key's index on every database; a list of tuples does not.
        int together = selection.key.size() == 1 ? KEYS_PER_STATEMENT : 1;
        int even = keys.size() - keys.size() % together;
        try (BorrowedConnection lease = selection.database.begin()) {
            stamp(lease.connection(), keys.subList(0, even), together);
            stamp(lease.connection(), keys.subList(even, keys.size()), keys.size() - even);
            lease.connection().commit();
        }
    }

    private void stamp(Connection connection, List<List<String>> keys, int together) throws SQLException {
        if (keys.isEmpty()) {
            return;
        }
        Values values = selection.dialect.values();
        String match = selection.key.stream()
                .map(column -> selection.quote(column) + " IN ("
                        + String.join(", ", Collections.nCopies(together, values.placeholder(column))) + ")")
                .collect(Collectors.joining(" AND "));
        String sql = "UPDATE " + selection.table.sql() + " SET " + selection.quote(flag) + " = " + values.now(flag)
                + " WHERE " + match + " AND " + selection.quote(flag) + " IS NULL";
        try (PreparedStatement statement = connection.prepareStatement(sql);
                QueryTimeout timeout = QueryTimeout.of(statement, selection.timeoutSeconds())) {
            for (int at = 0; at < keys.size(); at++) {
                List<Object> key = selection.keyValues(keys.get(at));
                for (int part = 0; part < key.size(); part++) {
                    values.bind(statement, at % together + part + 1, selection.key.get(part), key.get(part));
                }
                if ((at + 1) % together == 0) {
                    statement.addBatch();
                }
            }
            timeout.statement().executeBatch();
        }
    }

    @Override
    public OptionalLong estimate(List<String> position) {
        return OptionalLong.empty();
    }
}
