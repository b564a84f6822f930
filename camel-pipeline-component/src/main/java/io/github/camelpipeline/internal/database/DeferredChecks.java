package io.github.camelpipeline.internal.database;

import java.sql.Connection;
import java.sql.SQLException;

/** Brings forward the checks that a database would make only at commit, when no row could be blamed any more. */
@FunctionalInterface
public interface DeferredChecks {
    DeferredChecks NONE = connection -> {};

    /** Throws what a commit would throw now. After a failure the caller rolls back to a savepoint. */
    void check(Connection connection) throws SQLException;
}
