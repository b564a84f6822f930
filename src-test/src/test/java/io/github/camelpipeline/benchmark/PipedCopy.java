package io.github.camelpipeline.benchmark;

import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.postgresql.copy.CopyOut;

/** PostgreSQL's binary COPY TO piped into COPY FROM, in one transaction and with no checkpoint. */
final class PipedCopy {
    private static final String NAME = "piped COPY";

    private PipedCopy() {}

    static Contestant of(Copy copy) {
        String out = "COPY " + copy.table() + " TO STDOUT (FORMAT binary)";
        String in = "COPY " + copy.table() + " FROM STDIN (FORMAT binary)";
        return Processes.isOnPath("psql")
                ? new Contestant(NAME, "psql", copy, () -> throughPsql(copy, out, in))
                : new Contestant(
                        NAME, "JDBC driver, as psql is not on the PATH", copy, () -> throughDriver(copy, out, in));
    }

    private static void throughPsql(Copy copy, String out, String in) throws Exception {
        for (Process process :
                ProcessBuilder.startPipeline(List.of(psql(copy.sourceUrl(), out), psql(copy.targetUrl(), in)))) {
            if (process.waitFor() != 0) {
                throw new IllegalStateException("psql ended with status " + process.exitValue());
            }
        }
    }

    private static ProcessBuilder psql(String url, String sql) {
        return new ProcessBuilder("psql", "-X", "-q", "-d", url.substring("jdbc:".length()), "-c", sql)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
    }

    private static void throughDriver(Copy copy, String out, String in) throws SQLException {
        try (Connection source = DriverManager.getConnection(copy.sourceUrl());
                Connection target = DriverManager.getConnection(copy.targetUrl())) {
            CopyOut from = source.unwrap(PGConnection.class).getCopyAPI().copyOut(out);
            CopyIn to = target.unwrap(PGConnection.class).getCopyAPI().copyIn(in);
            // The server sends a message for each row, and takes large ones faster.
            ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
            for (byte[] row = from.readFromCopy(); row != null; row = from.readFromCopy()) {
                if (row.length > buffer.remaining()) {
                    to.writeToCopy(buffer.array(), 0, buffer.position());
                    buffer.clear();
                }
                buffer.put(row);
            }
            to.writeToCopy(buffer.array(), 0, buffer.position());
            to.endCopy();
        }
    }
}
