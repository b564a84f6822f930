package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.database.Lease;
import io.github.camelpipeline.internal.read.Selection.Condition;
import io.github.camelpipeline.rows.Rows;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a table or view without a key through one query, whose transaction lasts as long as the run. */
final class StreamedRead implements BatchSource {
    private static final Logger LOG = LoggerFactory.getLogger(StreamedRead.class);

    private final Selection selection;
    private final RowFetcher fetcher;
    private @Nullable Lease lease;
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
            lease = selection.database.begin();
            // No timeout: some databases would count the time that the route takes between batches.
            statement = lease.connection()
                    .prepareStatement(selection.sql(fetcher.selectList(), selection.filtered(Condition.NONE)));
            selection.dialect.scans().prepareStream(statement, selection.batchSize);
            result = statement.executeQuery();
        }
        Rows rows = fetcher.fetch(result, selection.batchSize, count + 1);
        count += rows.size();
        if (rows.size() < selection.batchSize) {
            ended = true;
            close();
        }
        return rows.isEmpty() ? null : new Batch(rows, List.of(Long.toString(count)));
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
