package io.github.camelpipeline.deadletter;

import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row that was set aside, with all that is needed to understand, correct and replay it.
 *
 * @param id unique, and sorts in the order in which letters were made
 * @param name the name of the store's queue
 * @param row the row as it failed; its origin has the row as it was read
 * @param step the id of the step in which it failed
 * @param target what that step works on: for a writer, its table
 * @param stepsPassed the ids of the steps before that one
 * @param attempts each time that it failed, over all retries and replays
 * @param headers the message's headers as text, without secrets
 * @param node the host on which it failed
 * @param partition the reader's partition; empty if it has none
 */
public record DeadLetter(
        String id,
        String name,
        Row row,
        Fault fault,
        String routeId,
        String step,
        String target,
        List<String> stepsPassed,
        List<Attempt> attempts,
        Map<String, String> headers,
        String node,
        String partition,
        Instant readAt,
        Instant failedAt) {

    /**
     * What went wrong.
     *
     * @param type the exception's class
     * @param message its message
     * @param reason the reason in the words of the database or the check, which may quote values
     */
    public record Fault(
            String type, String message, String reason, @Nullable String column, @Nullable String sqlState) {}

    /** One failure of the row. */
    public record Attempt(Instant at, String message) {}

    /** This letter with other values in its row. The row as it was read stays. */
    public DeadLetter correctedTo(Map<String, ? extends @Nullable Object> values) {
        Rows corrected = Rows.of(List.of(values)).withOrigins(place -> row.origin());
        return new DeadLetter(
                id,
                name,
                (row.toRows().hasKinds() ? corrected.withKinds(List.of(row.kind())) : corrected).get(0),
                fault,
                routeId,
                step,
                target,
                stepsPassed,
                attempts,
                headers,
                node,
                partition,
                readAt,
                failedAt);
    }

    /** Shows no row values, so it may be logged. */
    @Override
    public String toString() {
        return "Dead letter " + id + ": " + fault.message();
    }
}
