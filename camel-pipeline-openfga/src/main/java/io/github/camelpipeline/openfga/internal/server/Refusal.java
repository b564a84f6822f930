package io.github.camelpipeline.openfga.internal.server;

import dev.openfga.sdk.errors.FgaError;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Why the server did not take the tuples of a call, where that may be their fault. */
public record Refusal(Kind kind, String code, String message) {
    /** What the answer says of the tuples. */
    public enum Kind {
        /** One is invalid, or they are too many. */
        INVALID,
        /** One that was to be written is there, perhaps with another condition, or one that was to be deleted is not. */
        REPEAT,
        /** Another writer was at the same tuple, or the datastore takes two tuples for one. */
        CONFLICT,
        /** The datastore failed, which it does both in an outage and for a tuple that it cannot hold. */
        FAILED
    }

    /** Any other code says nothing of the tuples: {@code cancelled} also comes with status 400. */
    private static final Set<String> BAD_TUPLE = Set.of(
            "validation_error",
            "invalid_tuple",
            "invalid_user",
            "invalid_object_format",
            "object_invalid_pattern",
            "object_too_long",
            "relation_too_long",
            "relation_not_found",
            "unknown_relation",
            "type_not_found",
            "type_invalid_length",
            "type_invalid_pattern",
            "tuple_key_value_not_specified",
            "tuple_keys_too_many_or_too_few_items",
            "cannot_allow_duplicate_tuples_in_one_request",
            "exceeded_entity_limit",
            "write_failed_due_to_invalid_input");

    static Optional<Refusal> of(FgaError error) {
        String code = Calls.code(error);
        String message = Objects.toString(error.getApiErrorMessage(), "");
        int status = error.getStatusCode();
        Kind kind = null;
        if (status == 409) {
            kind = message.contains("different condition") ? Kind.REPEAT : Kind.CONFLICT;
        } else if (status == 400 && BAD_TUPLE.contains(code)) {
            boolean repeat = code.equals("write_failed_due_to_invalid_input")
                    && message.matches("(?s).*(already exist|does not exist).*");
            kind = repeat ? Kind.REPEAT : Kind.INVALID;
        } else if (status == 413 || (code.equals("resource_exhausted") && message.contains("larger than max"))) {
            kind = Kind.INVALID;
        } else if (status == 500 && code.equals("internal_error")) {
            kind = Kind.FAILED;
        }
        return Optional.ofNullable(kind).map(known -> new Refusal(known, code, message));
    }
}
