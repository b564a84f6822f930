package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;
import java.util.List;

/** Keeps dead letters in our own format, so that they can be replayed. */
public interface DeadLetterStore extends DeadLetterSink {
    /** The first letters of a queue that wait for a replay and whose id is greater than the one given, in order. */
    List<DeadLetter> pending(String name, String afterId, int most) throws SQLException;

    /** Opens the scope of one batch of a replay. */
    BatchScope begin() throws SQLException;

    /** Marks letters as replayed if the scope commits; false if another replay has taken one of them. */
    boolean markReplayed(List<DeadLetter> letters, BatchScope scope) throws SQLException;
}
