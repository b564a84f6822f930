package io.github.camelpipeline.routes.internal.letters;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about one dead letter.
 *
 * @param values makes the corrected row from the stored one
 */
record LetterCorrection(long line, String queue, String id, UnaryOperator<Map<String, @Nullable Object>> values) {
    /** Takes a file's entries one after another. */
    @FunctionalInterface
    interface Visitor {
        void visit(LetterCorrection correction) throws IOException, SQLException;
    }
}
