package io.github.camelpipeline.torture;

import io.github.camelpipeline.outage.OwnServer;
import io.github.camelpipeline.process.Sql;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.postgresql.PGConnection;

/** PostgreSQL under torture. */
record TorturedPostgres(OwnServer server) implements TorturedDatabase {
    TorturedPostgres(Path folder) {
        this(new OwnServer.Postgres(folder));
    }

    @Override
    public String url(String database) {
        return nodeUrl(server.port(), database, "torture");
    }

    @Override
    public String nodeUrl(int port, String database, String node) {
        // Without prepared statements, the driver spells out each COMMIT for the proxy to see.
        return "jdbc:postgresql://127.0.0.1:" + port + "/" + database
                + "?user=postgres&prepareThreshold=0&ApplicationName=" + node;
    }

    @Override
    public String blindness() {
        return "&currentSchema=public,blind,pg_catalog";
    }

    @Override
    public void createDatabases() throws SQLException {
        Sql.execute(
                url("postgres"),
                "CREATE DATABASE source",
                "CREATE DATABASE target",
                "ALTER ROLE postgres SET synchronous_commit = on");
        Sql.execute(
                url("source"),
                "CREATE TABLE events (id BIGSERIAL PRIMARY KEY, name TEXT, amount TEXT)",
                // A reader that has this on its search path sees no writer to wait for.
                "CREATE SCHEMA blind CREATE VIEW pg_locks AS SELECT * FROM pg_catalog.pg_locks WHERE false");
    }

    @Override
    public String idInLetter() {
        return "(letter::json #>> '{row,id}')::bigint";
    }

    @Override
    public String unlessPresent(String insert) {
        return insert + " ON CONFLICT DO NOTHING";
    }

    @Override
    public List<String> sessions(String node) throws SQLException {
        return Sql.query(url("postgres"), "SELECT pid FROM pg_stat_activity WHERE application_name = '" + node + "'");
    }

    @Override
    public void endSession(String session) throws SQLException {
        Sql.execute(url("postgres"), "SELECT pg_terminate_backend(" + session + ")");
    }

    /** When one of its processes is killed, the server ends all the others. */
    @Override
    public void crash() throws SQLException {
        try (Connection witness = DriverManager.getConnection(url("postgres"));
                Connection doomed = DriverManager.getConnection(url("postgres"))) {
            ProcessHandle.of(doomed.unwrap(PGConnection.class).getBackendPID())
                    .orElseThrow()
                    .destroyForcibly();
            Torture.until(() -> !witness.isValid(5));
        }
    }
}
