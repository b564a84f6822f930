package io.github.camelpipeline;

import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Row;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;

/**
 * A row is bad. The route's error handler gets one of these for each such row, with that {@link Row} as the body.
 *
 * <p>The message shows no value but the row's key, unless the step has {@code logRowValues=true}.
 */
public final class RowException extends RuntimeCamelException {
    private static final long serialVersionUID = 1L;

    private final String step;
    private final String target;
    private final transient Row row;
    private final @Nullable String column;
    private final transient @Nullable Object value;
    private final transient String reason;

    /** The library makes these. Make one yourself to test an error handler. */
    public RowException(
            String message,
            String step,
            String target,
            Row row,
            @Nullable String column,
            @Nullable Object value,
            String reason,
            @Nullable Throwable cause) {
        super(message, cause);
        this.step = step;
        this.target = target;
        this.row = row;
        this.column = column;
        this.value = value;
        this.reason = reason;
    }

    /** The id of the route's step in which the row failed. */
    public String getStep() {
        return step;
    }

    /** What that step works on: for a writer, its table. */
    public String getTarget() {
        return target;
    }

    /** The column at fault; null if the database did not say. */
    public @Nullable String getColumn() {
        return column;
    }

    /** The value in that column. */
    public @Nullable Object getValue() {
        return value;
    }

    /** The row as it came to the step. */
    public Row getRow() {
        return row;
    }

    public Origin getOrigin() {
        return row.origin();
    }

    /** The reason in the words of the database or the check, which may quote values. */
    public String getReason() {
        return reason;
    }

    /** A load may make thousands of these, and the stack would be the same for all. */
    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
