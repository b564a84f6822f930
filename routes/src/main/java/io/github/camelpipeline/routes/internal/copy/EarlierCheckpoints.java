package io.github.camelpipeline.routes.internal.copy;

import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.internal.checkpoint.Checkpoint;
import io.github.camelpipeline.internal.checkpoint.CheckpointTable;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The checkpoints that a database had before a copy created its table, and which so describe rows that are gone. */
final class EarlierCheckpoints {
    private static final Logger LOG = LoggerFactory.getLogger(EarlierCheckpoints.class);

    private final Database database;
    private final PipelineEndpoint reader;
    private final String tableName;
    private final Optional<CheckpointTable> store;
    private final Map<String, String> revisions;

    EarlierCheckpoints(Database database, PipelineEndpoint reader) throws SQLException {
        this.database = database;
        this.reader = reader;
        this.tableName = reader.getCheckpointOptions().getCheckpointTable();
        this.store =
                reader.getReaderOptions().remembers() ? CheckpointTable.find(database, tableName) : Optional.empty();
        this.revisions = store.isPresent() ? store.get().revisions() : Map.of();
    }

    /** Resets the checkpoint of the copy into a table that has just been created. */
    void forget(String created, Table source) throws SQLException {
        String name = Objects.requireNonNullElse(reader.getCheckpointOptions().getCheckpointName(), created);
        Optional<Checkpoint> stored =
                revisions.containsKey(name) ? store.orElseThrow().load(name) : Optional.empty();
        // One that has moved since belongs to a second copy, which is filling the new table already.
        // One for another source is the reader's to refuse.
        if (stored.isEmpty()
                || !stored.get().revision().equals(revisions.get(name))
                || !stored.get().table().equals(source.name().toString())) {
            return;
        }
        CheckpointTable.reset(database, tableName, name);
        LOG.warn(
                "Checkpoint {} is older than table {}, which has just been created, so reading starts again{}",
                name,
                created,
                reader.getReaderOptions().getFlagColumn() == null
                        ? ""
                        : ". Stamped rows are read only if you clear their flags");
    }
}
