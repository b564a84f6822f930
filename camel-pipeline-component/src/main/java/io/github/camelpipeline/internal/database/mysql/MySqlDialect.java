package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.BatchLoader;
import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Scans;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;

/** MariaDB and MySQL. */
public final class MySqlDialect implements Dialect {
    private final boolean mariaDb;
    private final MySqlCatalog catalog;
    private final SessionSettings settings = new SessionSettings();
    private final Values values = new MySqlValues();

    public MySqlDialect(DatabaseMetaData metadata) throws SQLException {
        // Connector/J calls every server MySQL.
        mariaDb = metadata.getDatabaseProductVersion().contains("MariaDB");
        catalog = new MySqlCatalog(mariaDb);
    }

    /** The driver settings for a pool of our own; none if the URL is another database's. */
    public static Map<String, String> driverDefaults(String url) {
        String strict =
                "sql_mode=CONCAT(@@sql_mode,'," + LoadSession.STRICT + "'),sql_notes=0," + SessionSettings.AT_LOGIN;
        if (url.startsWith("jdbc:mariadb:")) {
            return Map.of("sessionVariables", strict);
        }
        if (url.startsWith("jdbc:mysql:")) {
            // Not allowLoadLocalInfile: with this driver it lets the server ask for any of the client's files.
            return Map.of(
                    "sessionVariables",
                    strict,
                    "rewriteBatchedStatements",
                    "true",
                    "netTimeoutForStreamingResults",
                    String.valueOf(MySqlScans.PATIENCE_SECONDS));
        }
        return Map.of();
    }

    @Override
    public String name() {
        return mariaDb ? "MariaDB" : "MySQL";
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
    public Staging.Session settle(Connection connection) throws SQLException {
        return settings.settle(connection);
    }

    @Override
    public Definitions definitions() {
        return new MySqlDefinitions(catalog, mariaDb ? "utf8mb4_nopad_bin" : "utf8mb4_0900_bin");
    }

    @Override
    public Scans scans() {
        return new MySqlScans();
    }

    @Override
    public BatchLoader batchLoader(Table table) {
        return new MySqlLoader(this, table, false);
    }

    @Override
    public Optional<Staging> staging() {
        return Optional.of(new MySqlStaging(this));
    }

    @Override
    public boolean hasNetworkTimeout() {
        return true;
    }

    @Override
    public Transactions transactions() {
        return new Transactions() {
            @Override
            public boolean canTellEndBySavepoint() {
                return true;
            }
        };
    }

    @Override
    public Errors errors() {
        return new MySqlErrors();
    }

    @Override
    public LateCommits lateCommits() {
        return new UncommittedRows(this);
    }

    @Override
    public BulkLoader loader(Connection connection, Table table) throws SQLException {
        catalog.requireTransactions(connection, table);
        // LOAD DATA LOCAL turns errors into warnings, and those raised in a trigger do not all reach the client.
        return new MySqlLoader(this, table, !table.view() && !catalog.hasTriggers(connection, table));
    }

    @Override
    public int mostParameters() {
        return 30_000;
    }
}
