package io.github.camelpipeline.openfga.internal.model;

/** What a tuple counts for under a model. */
public enum Standing {
    /** It is not stored, or the model does not allow it. */
    NONE,
    /** Only a check at request time can tell whether it holds. */
    CONDITIONAL,
    CERTAIN
}
