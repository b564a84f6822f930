package io.github.camelpipeline.outage;

import io.github.camelpipeline.testing.Engine;
import java.nio.file.Path;
import java.util.List;

class MariaDbOutageTest extends OutageContract {
    MariaDbOutageTest() {
        super(Engine.MARIADB);
    }

    @Override
    OwnServer createServer(Path folder) throws Exception {
        return new OwnServer.MariaDb(folder);
    }

    @Override
    String url(int port, String database, boolean administrator) {
        return "jdbc:mariadb://127.0.0.1:" + port + "/" + database + "?user=" + (administrator ? "root" : "loader");
    }

    @Override
    String createLoader() {
        return "CREATE USER " + loader();
    }

    @Override
    List<String> grants() {
        // Unlike a right to a whole database, a right to a table is lost by open connections too.
        return List.of(
                "GRANT SELECT, INSERT ON t TO " + loader(),
                "GRANT ALL ON pipeline_checkpoint TO " + loader(),
                "GRANT ALL ON pipeline_dead_letter TO " + loader(),
                "GRANT PROCESS ON *.* TO " + loader());
    }

    @Override
    String loader() {
        return "loader@localhost";
    }
}
