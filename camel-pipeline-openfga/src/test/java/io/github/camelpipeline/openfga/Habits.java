package io.github.camelpipeline.openfga;

import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;

/** The stand-in's switches: its datastore, version, settings and clocks. */
final class Habits {
    enum Datastore {
        /** Pages by offset. */
        MEMORY,
        POSTGRESQL,
        /** Has timestamps in whole seconds of its own zone, and holds 256 characters of a user. */
        MYSQL
    }

    volatile Datastore datastore = Datastore.POSTGRESQL;
    volatile int maxTuplesPerWrite = 100;

    /** Repeats are refused. */
    volatile boolean before110;

    /** MySQL ignores case. */
    volatile boolean before118;

    /** MySQL's offset from UTC. */
    volatile Duration zone = Duration.ZERO;

    volatile Duration horizon = Duration.ZERO;

    /** How far the replica that serves the change log is behind. When this grows, the replica stands still. */
    volatile Duration lag = Duration.ZERO;

    /** How far the Date header is ahead of the server's clock, as from a proxy. */
    volatile Duration dateAhead = Duration.ZERO;

    /** Whether a query of the change log fails. The server does not look at the error, and gives an empty page. */
    volatile BooleanSupplier queryFails = () -> false;

    /** The server's time, if a test has taken over its clock. */
    volatile Instant time;

    Instant now() {
        return time == null ? Instant.now() : time;
    }

    synchronized void pass(Duration span) {
        time = now().plus(span);
    }
}
