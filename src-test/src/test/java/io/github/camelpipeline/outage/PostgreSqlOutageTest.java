package io.github.camelpipeline.outage;

import io.github.camelpipeline.testing.Engine;
import java.nio.file.Path;
import java.util.List;

class PostgreSqlOutageTest extends OutageContract {
    PostgreSqlOutageTest() {
        super(Engine.POSTGRESQL);
    }

    @Override
    OwnServer createServer(Path folder) {
        return new OwnServer.Postgres(folder);
    }

    @Override
    String url(int port, String database, boolean administrator) {
        // Without prepared statements, the driver spells out each COMMIT for the proxy to see.
        return "jdbc:postgresql://127.0.0.1:" + port + "/" + (database.isEmpty() ? "postgres" : database)
                + "?prepareThreshold=0&user=" + (administrator ? "postgres" : "loader");
    }

    @Override
    String createLoader() {
        return "CREATE USER loader";
    }

    @Override
    List<String> grants() {
        return List.of("GRANT ALL ON SCHEMA public TO loader", "GRANT SELECT, INSERT ON t TO loader");
    }

    @Override
    String loader() {
        return "loader";
    }
}
