package io.github.camelpipeline.openfga.internal.permissions;

import io.github.camelpipeline.SetupException;
import java.util.Set;

/**
 * Who has a relation to each object of a type?
 *
 * @param stopAt types whose objects stand for their users
 * @param maxIterations how deep tuples may nest, and how many rounds a cycle may take to settle
 * @param unconditionalOnly whether to give what holds under any context, where a condition would else be refused
 */
public record Question(String type, String relation, Set<String> stopAt, int maxIterations, boolean unconditionalOnly) {
    public Question {
        if (maxIterations < 1) {
            throw new SetupException("maxIterations must be 1 or more");
        }
    }
}
