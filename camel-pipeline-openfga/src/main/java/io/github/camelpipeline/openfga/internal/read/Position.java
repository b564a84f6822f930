package io.github.camelpipeline.openfga.internal.read;

import io.github.camelpipeline.SetupException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;

/**
 * Where a reader stands. A checkpoint that holds a watermark alone, or nothing, asks for a snapshot.
 *
 * @param watermark every change that committed before it has been read
 * @param form what the rows are, since another form needs a snapshot
 * @param reconciled when the last snapshot began, by our own clock
 * @param heldUntil the rows may already reflect any entry up to this time, and later changes to its tuple
 * @param start where the log is read from, until there is a token
 * @param token after which the log is read; empty at first
 */
record Position(Instant watermark, String form, Instant reconciled, Instant heldUntil, Instant start, String token) {
    private static final int PARTS = 6;

    static Optional<Position> of(List<String> parts) {
        return parts.size() != PARTS
                ? Optional.empty()
                : Optional.of(new Position(
                        time(parts.get(0)),
                        parts.get(1),
                        time(parts.get(2)),
                        time(parts.get(3)),
                        time(parts.get(4)),
                        parts.get(5)));
    }

    static Optional<Instant> watermarkOf(List<String> parts) {
        return parts.stream().findFirst().map(Position::time);
    }

    private static Instant time(String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw new SetupException("The checkpoint has " + text + " in place of a time: restore it, or reset it", e);
        }
    }

    List<String> parts() {
        return List.of(
                watermark.toString(), form, reconciled.toString(), heldUntil.toString(), start.toString(), token);
    }

    Position holding(Instant until) {
        return new Position(watermark, form, reconciled, later(heldUntil, until), start, token);
    }

    Position movedTo(Instant time, String next) {
        return new Position(later(watermark, time), form, reconciled, heldUntil, start, next);
    }

    private static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }
}
