package io.github.camelpipeline.openfga;

import org.jspecify.annotations.Nullable;

/**
 * A relationship: a user, or all who have a relation to it, has a relation to an object.
 *
 * @param userRelation the part after # in a userset; null for a plain user
 */
public record Tuple(
        String userType,
        String userId,
        @Nullable String userRelation,
        String relation,
        String objectType,
        String objectId) {
    /** The user as OpenFGA writes it, such as {@code group:staff#member}. */
    public String user() {
        return userType + ":" + userId + (userRelation == null ? "" : "#" + userRelation);
    }

    /** The object as OpenFGA writes it, such as {@code document:1}. */
    public String object() {
        return objectType + ":" + objectId;
    }

    /** From OpenFGA's spelling. A user from a model of schema 1.0 has no type, and gets an empty one. */
    public static Tuple of(String user, String relation, String object) {
        int colon = user.indexOf(':');
        int hash = user.lastIndexOf('#');
        int split = object.indexOf(':');
        return new Tuple(
                user.substring(0, Math.max(0, colon)),
                user.substring(colon + 1, hash > colon ? hash : user.length()),
                hash > colon ? user.substring(hash + 1) : null,
                relation,
                object.substring(0, Math.max(0, split)),
                object.substring(split + 1));
    }
}
