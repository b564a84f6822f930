package io.github.camelpipeline.internal.checkpoint;

import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Keeps checkpoints, and moves one only for the reader that saw its latest revision. */
public interface CheckpointStore {
    Optional<Checkpoint> load(String name) throws SQLException;

    /** The stored checkpoint with this one's name, which is this one if there was none. */
    Checkpoint loadOrCreate(Checkpoint start) throws SQLException;

    /** Whether there was such a checkpoint. */
    boolean delete(String name) throws SQLException;

    /** Opens the scope of one batch. */
    BatchScope begin() throws SQLException;

    /**
     * Stakes the claim to a batch before its rows go anywhere, where that is possible, so that a second reader waits
     * and then steps back without having done any work.
     *
     * @return false if the checkpoint has moved on
     */
    default boolean claim(BatchScope scope, Checkpoint from) throws SQLException {
        return true;
    }

    /**
     * Moves the checkpoint by compare-and-set, and commits the scope.
     *
     * @return false if the checkpoint has moved on
     */
    boolean commit(BatchScope scope, Checkpoint from, Checkpoint to) throws SQLException;

    /** The same where no claim was staked. */
    default boolean commitUnclaimed(BatchScope scope, Checkpoint from, Checkpoint to) throws SQLException {
        return commit(scope, from, to);
    }

    /**
     * Refuses a checkpoint whose claim has been committed, since some rows of that batch have then been committed too.
     *
     * @param suspects the steps that may have done it, if they are known
     */
    default void requireWhole(Checkpoint stored, List<String> suspects) throws SQLException {}
}
