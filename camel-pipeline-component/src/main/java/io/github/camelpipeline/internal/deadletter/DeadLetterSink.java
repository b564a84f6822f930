package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Somewhere that dead letters can be put. */
public interface DeadLetterSink {
    /**
     * Stores letters, each in the place of any with its id, no later than the scope commits.
     *
     * @param failed learns of a failure that comes only then
     */
    void store(List<DeadLetter> letters, @Nullable BatchScope scope, java.util.function.Consumer<Exception> failed)
            throws SQLException;

    /** The database that keeps them; none for a file. */
    Optional<Database> database();
}
