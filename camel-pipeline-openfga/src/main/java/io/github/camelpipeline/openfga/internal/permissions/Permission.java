package io.github.camelpipeline.openfga.internal.permissions;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One user's permission on one object.
 *
 * @param exceptIds for a wildcard, the JSON list of the users whom it leaves out; else null
 */
public record Permission(String userType, String userId, String objectId, @Nullable String exceptIds) {
    public static final List<String> COLUMNS =
            List.of("user_type", "user_id", "relation", "object_type", "object_id", "except_ids");

    /** The values of the {@link #COLUMNS}. */
    public List<@Nullable String> row(Question question) {
        return Arrays.asList(userType, userId, question.relation(), question.type(), objectId, exceptIds);
    }
}
