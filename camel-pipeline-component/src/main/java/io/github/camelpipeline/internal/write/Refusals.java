package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.rows.Row;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;

/** Puts a database's refusal of a row into words. */
final class Refusals {
    /** Shorter values would match parts of any message. */
    private static final int SHORTEST_HIDDEN = 3;

    private Refusals() {}

    static RowFailure describe(int place, Row row, SQLException error, Errors errors) {
        String summary = errors.withoutValues(error);
        List<String> named = row.keySet().stream()
                .filter(name -> mentions(errors.withoutValues(error), name))
                .toList();
        // A trigger can put a value anywhere in its message.
        for (Object value : row.values()) {
            String text = value == null || value instanceof byte[] ? "" : value.toString();
            if (text.length() >= SHORTEST_HIDDEN && summary.contains(text)) {
                summary = summary.replaceAll("(?<!\\w)" + Pattern.quote(text) + "(?!\\w)", "...");
            }
        }
        String column = named.size() == 1 ? named.get(0) : null;
        return new RowFailure(
                place,
                column,
                column == null ? null : row.get(column),
                summary,
                String.valueOf(error.getMessage()),
                new SQLException(summary, error.getSQLState(), error.getErrorCode()));
    }

    /** Whether the message has the name as databases write that of a column: after the word, or after its table's. */
    private static boolean mentions(String message, String column) {
        return message.contains(column)
                && Pattern.compile("(?i:column:? |field |failed: \\w+\\.)(?:`\\w+`\\.)*[\"'`]?" + Pattern.quote(column)
                                + "(?!\\w)")
                        .matcher(message)
                        .find();
    }
}
