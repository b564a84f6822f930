package io.github.camelpipeline.internal.database.postgresql;

import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.postgresql.PGConnection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Cancels a COPY that takes too long, as the driver does for other statements. It costs no round trip. */
final class CopyTimeout implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CopyTimeout.class);

    private final PGConnection connection;
    private final CompletableFuture<Boolean> timer = new CompletableFuture<>();
    private boolean closed;

    private CopyTimeout(PGConnection connection) {
        this.connection = connection;
    }

    /** Starts the clock, unless the seconds are 0. */
    @SuppressWarnings("FutureReturnValueIgnored")
    static CopyTimeout start(PGConnection connection, int seconds) {
        CopyTimeout timeout = new CopyTimeout(connection);
        if (seconds > 0) {
            timeout.timer.completeOnTimeout(true, seconds, TimeUnit.SECONDS).thenAccept(expired -> {
                if (expired) {
                    // Cancelling opens a connection, which the JVM's one timer thread must not wait for.
                    Thread canceller = new Thread(timeout::cancel, "pipeline-copy-timeout");
                    canceller.setDaemon(true);
                    canceller.start();
                }
            });
        }
        return timeout;
    }

    private synchronized void cancel() {
        try {
            if (!closed) {
                connection.cancelQuery();
            }
        } catch (SQLException e) {
            LOG.debug("A COPY that took too long could not be cancelled", e);
        }
    }

    /** Waits for a cancellation that is under way, so that it cannot hit the next statement. */
    @Override
    public synchronized void close() {
        closed = true;
        timer.complete(false);
    }
}
