package io.github.camelpipeline.openfga.internal.server;

import dev.openfga.sdk.api.model.ReadChangesResponse;
import dev.openfga.sdk.api.model.TupleOperation;
import dev.openfga.sdk.errors.ApiException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The pages of a store's change log, or of the part for one object type. */
public final class LogPages {
    /**
     * An entry of the log. Its place there comes from a server's clock, and is not told.
     *
     * @param timestamp by the database's clock, and on MySQL in its zone: good only for comparing with another entry's
     */
    public record Entry(StoredTuple stored, boolean written, Instant timestamp) {
        /** What it leaves in the store. */
        public Optional<StoredTuple> outcome() {
            return written ? Optional.of(stored) : Optional.empty();
        }
    }

    /** Some entries, and the token for what follows them. */
    public record Page(List<Entry> entries, String token) {}

    /** The server does not know a token, as after its datastore was replaced. */
    public static final class UnknownTokenException extends RuntimeException {
        private static final long serialVersionUID = 1;

        UnknownTokenException(ApiException cause) {
            super("OpenFGA does not accept the continuation token of its change log", cause);
        }
    }

    private final Calls calls;
    private final String store;
    private final @Nullable String type;

    LogPages(Calls calls, String store, @Nullable String type) {
        this.calls = calls;
        this.store = store;
        this.type = type;
    }

    /** What follows a token, or a time if the token is empty. An empty page may also stand for a query that failed. */
    public Page after(String token, Instant start, int size) {
        try {
            return page(token, start, size);
        } catch (ApiException e) {
            throw !token.isEmpty() && Calls.code(e).contains("continuation_token")
                    ? new UnknownTokenException(e)
                    : calls.failure(e);
        }
    }

    /** The first entry whose place is not before a time, if the log shows one. */
    public Optional<Entry> firstFrom(Instant time) {
        return probe(time).flatMap(page -> page.entries().stream().findFirst());
    }

    /** False for a time that is still to come by the server's clock. */
    public boolean accepts(Instant time) {
        return probe(time).isPresent();
    }

    private Optional<Page> probe(Instant time) {
        try {
            return Optional.of(page("", time, 1));
        } catch (ApiException e) {
            if (Calls.code(e).matches("validation_error|invalid_start_time")) {
                return Optional.empty();
            }
            throw calls.failure(e);
        }
    }

    private Page page(String token, Instant start, int size) throws ApiException {
        ReadChangesResponse answer = calls.send(() -> token.isEmpty()
                        ? calls.api.readChanges(store, type, size, null, withSeconds(start))
                        : calls.api.readChanges(store, type, size, token, null))
                .getData();
        return new Page(
                answer.getChanges().stream()
                        .map(change -> new Entry(
                                StoredTuple.of(change.getTupleKey()),
                                change.getOperation() == TupleOperation.WRITE,
                                change.getTimestamp().toInstant()))
                        .toList(),
                Objects.toString(answer.getContinuationToken(), ""));
    }

    /** The SDK writes a whole minute without its seconds, which the server refuses. Places have only milliseconds. */
    private static OffsetDateTime withSeconds(Instant time) {
        return time.truncatedTo(ChronoUnit.MILLIS).plusNanos(1000).atOffset(ZoneOffset.UTC);
    }
}
