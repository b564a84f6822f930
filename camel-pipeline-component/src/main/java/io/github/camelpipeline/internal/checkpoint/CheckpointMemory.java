package io.github.camelpipeline.internal.checkpoint;

import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The position within one run, for a reader that starts afresh each time and has no database to commit with. */
public final class CheckpointMemory implements CheckpointStore {
    private final Map<String, Checkpoint> checkpoints = new ConcurrentHashMap<>();

    @Override
    public Optional<Checkpoint> load(String name) {
        return Optional.ofNullable(checkpoints.get(name));
    }

    @Override
    public Checkpoint loadOrCreate(Checkpoint start) {
        return checkpoints.computeIfAbsent(start.name(), name -> start);
    }

    @Override
    public boolean delete(String name) {
        return checkpoints.remove(name) != null;
    }

    @Override
    public BatchScope begin() {
        return BatchScope.withoutDatabase();
    }

    @Override
    public boolean commit(BatchScope scope, Checkpoint from, Checkpoint to) throws SQLException {
        scope.commit();
        return checkpoints.replace(from.name(), from, to);
    }
}
