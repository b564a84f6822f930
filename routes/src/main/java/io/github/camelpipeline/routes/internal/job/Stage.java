package io.github.camelpipeline.routes.internal.job;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * One piece of a job's work. The job's thread calls {@link #start}, {@link #run} and {@link #finish}, once in each
 * round. The thread that closes the job calls {@link #cancel}, stops the routes, and then calls {@link #close}.
 */
public interface Stage {
    /** Adds the stage's routes. The job does not stop its routes during this call. */
    default void start() throws Exception {}

    /** Does the work, or waits until the routes have done it. An exception ends the job. */
    void run() throws Exception;

    /** Removes the stage's routes. The job does not stop its routes during this call, and skips it once closed. */
    default void finish() throws Exception {}

    /** Ends any work that must not see the routes stop, and waits until it has ended. */
    default void cancel() throws InterruptedException {}

    /** Releases what the stage holds, whether or not it has run. */
    default void close() {}

    /** The rows of all rounds so far. */
    long rows();

    /** About how many rows there are to read, if the databases can tell. */
    default OptionalLong estimateRows() {
        return OptionalLong.empty();
    }

    /** Whether {@link #run} returns without the job being closed. */
    default boolean endsByItself() {
        return true;
    }

    /** A failure that {@link #run} does not throw, because the rest of the stage goes on. */
    default Optional<Throwable> failure() {
        return Optional.empty();
    }
}
