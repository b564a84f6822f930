package io.github.camelpipeline.generated;

import io.github.camelpipeline.RowException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** Notes what the route's own handlers were given, because a handler that skips a row leaves no trace in the database. */
final class Journal {
    static final String BATCH_HEADER = "batch";
    private static final String ATTEMPT_HEADER = "attempt";

    /** What the test's own steps throw. */
    static final class Fault extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Fault(int step) {
            super("Step " + step + " fails", null, true, false);
        }
    }

    enum Cause {
        BAD_ROW,
        FAULT,
        OTHER
    }

    /** A handler took a row. If it keeps letters, the row must be among them. */
    record Taken(int attempt, int row, Cause cause, boolean keepsLetters, String failure) {}

    private final AtomicInteger attempts = new AtomicInteger();
    private final Map<Integer, Integer> lastAttemptOfBatch = new ConcurrentHashMap<>();
    private final Queue<Taken> taken = new ConcurrentLinkedQueue<>();
    private volatile long lastAttemptBegan = System.nanoTime();

    /** The first step of each route. */
    void beginAttempt(Exchange exchange) {
        int batch = Plan.batchOf(rowsOf(exchange).get(0));
        int attempt = attempts.incrementAndGet();
        lastAttemptOfBatch.put(batch, attempt);
        lastAttemptBegan = System.nanoTime();
        exchange.getMessage().setHeader(BATCH_HEADER, batch);
        exchange.getMessage().setHeader(ATTEMPT_HEADER, attempt);
    }

    Processor handler(boolean keepsLetters) {
        return exchange -> {
            Throwable failure = exchange.getException() != null
                    ? exchange.getException()
                    : exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class);
            int attempt = exchange.getMessage().getHeader(ATTEMPT_HEADER, 0, Integer.class);
            rowsOf(exchange)
                    .forEach(row -> taken.add(
                            new Taken(attempt, row, causeOf(failure), keepsLetters, String.valueOf(failure))));
        };
    }

    /** Only the last attempt at a batch can have committed, so what handlers took in earlier ones does not count. */
    List<Taken> takenInLastAttempt(int row) {
        int last = lastAttemptOfBatch.getOrDefault(Plan.batchOf(row), -1);
        return taken.stream()
                .filter(entry -> entry.row() == row && entry.attempt() == last)
                .toList();
    }

    int attempts() {
        return attempts.get();
    }

    long millisSinceLastAttemptBegan() {
        return (System.nanoTime() - lastAttemptBegan) / 1_000_000;
    }

    /** The ids in a body, which may be a row, rows, or groups of rows. */
    static List<Integer> rowsOf(Exchange exchange) {
        List<Integer> ids = new ArrayList<>();
        collectIds(exchange.getMessage().getBody(), ids);
        return ids;
    }

    private static void collectIds(Object body, List<Integer> ids) {
        if (body instanceof Map<?, ?> row) {
            ids.add(((Number) row.get("id")).intValue());
        } else if (body instanceof Iterable<?> parts) {
            parts.forEach(part -> collectIds(part, ids));
        }
    }

    private static Cause causeOf(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof RowException) {
                return Cause.BAD_ROW;
            }
            if (cause instanceof Fault) {
                return Cause.FAULT;
            }
        }
        return Cause.OTHER;
    }
}
