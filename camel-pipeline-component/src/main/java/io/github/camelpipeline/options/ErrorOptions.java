package io.github.camelpipeline.options;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;

/** How a step treats bad rows. */
@UriParams
public class ErrorOptions {
    @UriParam(
            label = "errors",
            enums = "row,batch",
            defaultValue = "row",
            description = "Whether a bad row goes to the route's error handler alone, or takes its whole batch there.")
    private ErrorScope errorScope = ErrorScope.ROW;

    @UriParam(
            label = "errors",
            defaultValue = "0.5",
            description =
                    "The batch fails, whatever the error handler says, when more than this share of its rows is rejected. It applies to batches of 100 rows or more; 1 turns it off.")
    private double maxRejectRatio = 0.5;

    @UriParam(
            label = "security",
            description = "Whether error messages, and so logs, show the bad value and the database's full reason.")
    private boolean logRowValues;

    public ErrorScope getErrorScope() {
        return errorScope;
    }

    public void setErrorScope(ErrorScope errorScope) {
        this.errorScope = errorScope;
    }

    public double getMaxRejectRatio() {
        return maxRejectRatio;
    }

    public void setMaxRejectRatio(double maxRejectRatio) {
        this.maxRejectRatio = maxRejectRatio;
    }

    public boolean isLogRowValues() {
        return logRowValues;
    }

    public void setLogRowValues(boolean logRowValues) {
        this.logRowValues = logRowValues;
    }
}
