package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.internal.batch.Batch;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.rows.Rows;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a table or view without a key through one query, whose transaction lasts as long as the run. */
final class StreamedRead implements BatchSource {
    private static final Logger LOG = LoggerFactory.getLogger(StreamedRead.class);

    private final Selection selection;
    private final RowFetcher fetcher;
    private @Nullable BorrowedConnection lease;
    private @Nullable PreparedStatement statement;
    private @Nullable ResultSet result;
    private long count;
    private boolean ended;

    StreamedRead(Selection selection) {
        this.selection = selection;
        this.fetcher = new RowFetcher(selection, List.of());
    }

    @Override
    public @Nullable Batch next() throws SQLException {
        if (ended) {
            return null;
        }
        if (result == null) {
            int fetchSize = fetchSize();
            lease = selection.database.begin();
            // No timeout: some databases would count the time that the route takes between batches.
            statement = lease.connection()
                    .prepareStatement(selection.sql(fetcher.selectList(), selection.filtered(Condition.NONE)));
            selection.dialect.scans().prepareStream(statement, fetchSize);
            result = statement.executeQuery();
        }
        RowFetcher.Fetched fetched = fetcher.fetch(result, selection.batchSize, selection.batchBytes, count + 1, null);
        Rows rows = fetched.rows();
        count += rows.size();
        if (fetched.last()) {
            ended = true;
            close();
        }
        return rows.isEmpty() ? null : new Batch(fetcher.delivered(rows), List.of(Long.toString(count)));
    }

    /** As many rows as the driver may hold at once, were all as large as the largest. */
    private int fetchSize() throws SQLException {
        Optional<String> size = fetcher.sizeInSql();
        long largest = size.isEmpty()
                ? 0
                : selection.query(
                        "MAX(" + size.get() + ")",
                        selection.filtered(Condition.NONE),
                        "",
                        0,
                        found -> found.next() ? found.getLong(1) : 0);
        return (int) Math.max(1, Math.min(selection.batchSize, 2 * selection.batchBytes / Math.max(1, largest)));
    }

    @Override
    public void close() {
        try (PreparedStatement open = statement) {
            if (open != null && !ended) {
                selection.dialect.scans().abandon(open);
            }
        } catch (SQLException e) {
            LOG.debug("The query on {} did not close cleanly", selection.table.name(), e);
        } finally {
            if (lease != null) {
                lease.close();
            }
            lease = null;
            statement = null;
        }
    }
}
