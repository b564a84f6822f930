package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.BatchLoader;
import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.DeferredChecks;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.database.Identities;
import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Scans;
import io.github.camelpipeline.internal.database.ShapeLock;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;

/** PostgreSQL 12 and later. */
public final class PostgresDialect implements Dialect {
    private final Catalog catalog = new PostgresCatalog();
    private Values values = new PostgresValues(false);
    private final Identities identities = new Sequences();
    private boolean behindPooler;

    public static PostgresDialect of(Connection connection) throws SQLException {
        PostgresDialect dialect = new PostgresDialect();
        dialect.behindPooler = Pgjdbc.PRESENT && Poolers.standsBetween(connection);
        // Not prepared, since a pooler's connection has not been told yet to avoid named statements.
        try (Statement statement = connection.createStatement();
                ResultSet encoding = statement.executeQuery("SHOW server_encoding")) {
            dialect.values =
                    new PostgresValues(encoding.next() && encoding.getString(1).equals("SQL_ASCII"));
        }
        return dialect;
    }

    @Override
    public void prepare(Connection connection) throws SQLException {
        if (behindPooler) {
            Poolers.avoidNamedStatements(connection);
        }
    }

    @Override
    public String name() {
        return "PostgreSQL";
    }

    @Override
    public Catalog catalog() {
        return catalog;
    }

    @Override
    public Values values() {
        return values;
    }

    @Override
    public Definitions definitions() {
        return new PostgresDefinitions(catalog);
    }

    @Override
    public Scans scans() {
        return new PostgresScans();
    }

    @Override
    public Optional<Staging> staging() {
        return Optional.of(new PostgresStaging(this));
    }

    @Override
    public boolean hasNetworkTimeout() {
        return true;
    }

    @Override
    public Errors errors() {
        return new PostgresErrors();
    }

    @Override
    public Transactions transactions() {
        return new PostgresTransactions();
    }

    @Override
    public DeferredChecks deferredChecks(Connection connection, Table table) throws SQLException {
        return DeferredConstraints.of(connection, table);
    }

    @Override
    public Optional<ShapeLock> shapeLock(Connection connection, Table table, int timeoutSeconds) throws SQLException {
        return PostgresShapeLock.of(connection, table, timeoutSeconds);
    }

    @Override
    public LateCommits lateCommits() {
        return new LockWatch();
    }

    @Override
    public Identities identities() {
        return identities;
    }

    @Override
    public BatchLoader batchLoader(Table table) {
        return new InsertLoader(this, table);
    }

    @Override
    public BulkLoader loader(Connection connection, Table table) throws SQLException {
        BulkLoader batches = batchLoader(table);
        // COPY ignores rules, and refuses views, row-level security and some foreign tables.
        String copyable =
                """
                SELECT 1 FROM pg_class WHERE oid = ?::regclass
                AND relkind IN ('r', 'p') AND NOT relhasrules AND NOT row_security_active(oid)""";
        return Pgjdbc.PRESENT
                        && !Statements.texts(connection, copyable, table.sql()).isEmpty()
                ? new CopyLoader(this, table, batches)
                : batches;
    }

    @Override
    public int mostParameters() {
        return 30_000;
    }
}
