package io.github.camelpipeline.torture;

import io.github.camelpipeline.outage.OwnServer;
import io.github.camelpipeline.process.Sql;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;

/** MariaDB under torture. Each node logs in as a user of its own name. */
record TorturedMariaDb(OwnServer server) implements TorturedDatabase {
    private static final int NO_SUCH_SESSION = 1094;

    TorturedMariaDb(Path folder) throws Exception {
        this(new OwnServer.MariaDb(folder));
    }

    @Override
    public String url(String database) {
        return nodeUrl(server.port(), database, "root");
    }

    @Override
    public String nodeUrl(int port, String database, String node) {
        return "jdbc:mariadb://127.0.0.1:" + port + "/" + database + "?user=" + node;
    }

    @Override
    public String blindness() {
        throw new IllegalArgumentException("Only PostgreSQL can be kept from showing its open transactions");
    }

    @Override
    public void createDatabases() throws SQLException {
        Sql.execute(
                url(""),
                "CREATE DATABASE source",
                "CREATE DATABASE target",
                "CREATE USER steady@localhost, victim@localhost",
                "GRANT ALL ON *.* TO steady@localhost, victim@localhost",
                "CREATE TABLE source.events (id BIGINT AUTO_INCREMENT PRIMARY KEY, name TEXT, amount TEXT)");
    }

    @Override
    public String idInLetter() {
        return "CAST(JSON_VALUE(letter, '$.row.id') AS SIGNED)";
    }

    @Override
    public String unlessPresent(String insert) {
        return insert.replace("INSERT", "INSERT IGNORE");
    }

    @Override
    public List<String> sessions(String node) throws SQLException {
        return Sql.query(url(""), "SELECT id FROM information_schema.processlist WHERE user = '" + node + "'");
    }

    @Override
    public void endSession(String session) throws SQLException {
        try {
            Sql.execute(url(""), "KILL " + session);
        } catch (SQLException e) {
            if (e.getErrorCode() != NO_SUCH_SESSION) {
                throw e;
            }
        }
    }

    @Override
    public void crash() throws Exception {
        Path pidFile = Path.of(Sql.query(url(""), "SELECT @@pid_file").get(0));
        ProcessHandle process = ProcessHandle.of(
                        Long.parseLong(Files.readString(pidFile).strip()))
                .orElseThrow();
        process.destroyForcibly();
        process.onExit().get();
        server.stop();
        server.start();
    }
}
