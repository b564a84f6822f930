package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.DeferredChecks;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** Checks deferred constraints and constraint triggers without changing when they are checked afterwards. */
final class DeferredConstraints implements DeferredChecks {
    private DeferredConstraints() {}

    static DeferredChecks of(Connection connection, Table table) throws SQLException {
        // Each deferred constraint has a trigger. A view or a trigger may write to any table that has one.
        String deferred =
                """
                WITH own AS (SELECT ?::regclass AS id)
                SELECT 1 FROM pg_trigger, own WHERE tginitdeferred AND (tgrelid = own.id
                OR tgrelid IN (SELECT relid FROM pg_partition_tree(own.id))
                OR EXISTS (SELECT FROM pg_rewrite WHERE ev_class = own.id)
                OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = own.id AND NOT tgisinternal)) LIMIT 1""";
        return Statements.texts(connection, deferred, table.sql()).isEmpty() ? NONE : new DeferredConstraints();
    }

    @Override
    public void check(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            // The rollback puts the constraints back to deferred, for the steps that follow.
            statement.execute(
                    "SAVEPOINT pipeline_check; SET CONSTRAINTS ALL IMMEDIATE; ROLLBACK TO pipeline_check; RELEASE pipeline_check");
        }
    }
}
