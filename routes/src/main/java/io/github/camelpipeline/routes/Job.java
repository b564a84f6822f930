package io.github.camelpipeline.routes;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import org.apache.camel.CamelContext;

/** Routes that are running. Closing lets the batches under way commit, and then stops the routes. */
public interface Job extends AutoCloseable {
    /** What a copy's or replay's committed batches did to the target. */
    record Changes(long inserted, long updated, long deleted) {}

    /** Where its routes run. */
    CamelContext context();

    /** Whether it has readers, and all of them read once. Any other job runs until it is closed. */
    boolean endsByItself();

    /** Waits at most so long, and tells whether the job has ended, well or badly. */
    boolean await(Duration patience) throws InterruptedException;

    /** Waits for the end, and returns the number of rows, or throws what made a reader give up. */
    default long await() throws InterruptedException, ExecutionException {
        boolean ended = false;
        while (!ended) {
            ended = await(Duration.ofDays(1));
        }
        Optional<Throwable> thrown = failure();
        if (thrown.isPresent()) {
            throw new ExecutionException(thrown.get());
        }
        return rows();
    }

    /** Why the first reader that gave up did so. */
    Optional<Throwable> failure();

    /** The rows of all batches that have committed, those that were set aside included. */
    long rows();

    /** All zero for route files. */
    Changes changes();

    /** The rows that went to a dead-letter store or channel. In a replay, those that failed again. */
    long deadLettered();

    /** The bad rows that an error handler let go. */
    long skipped();

    /** About how many rows there are to read, if every database can tell. This asks the databases. */
    OptionalLong estimateRows();

    @Override
    void close();
}
