package io.github.camelpipeline.torture;

import io.github.camelpipeline.outage.OwnServer;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;

/** A server of the run's own, with the databases source and target, and what differs between products. */
interface TorturedDatabase {
    /** The products that the run knows. */
    enum Product {
        POSTGRESQL,
        MARIADB;

        TorturedDatabase in(Path folder) throws Exception {
            return this == POSTGRESQL ? new TorturedPostgres(folder) : new TorturedMariaDb(folder);
        }
    }

    OwnServer server();

    /** The URL for the run's own sessions. */
    String url(String database);

    /** The URL for a node, whose sessions the server then knows by the node's name. */
    String nodeUrl(int port, String database, String node);

    /** What to add to the source's URL so that the reader sees no open transaction. */
    String blindness();

    /** Creates both databases, and the source's empty table. */
    void createDatabases() throws SQLException;

    /** The id of a dead letter's row, in SQL. */
    String idInLetter();

    /** Makes an INSERT do nothing if its key is there. */
    String unlessPresent(String insert);

    /** The numbers of a node's sessions. */
    List<String> sessions(String node) throws SQLException;

    /** Ends a session, unless it has ended. */
    void endSession(String session) throws SQLException;

    /** Kills a process of the server, which then recovers from its log. */
    void crash() throws Exception;
}
