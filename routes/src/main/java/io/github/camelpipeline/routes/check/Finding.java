package io.github.camelpipeline.routes.check;

import java.util.Locale;

/**
 * What a check found.
 *
 * @param file empty if it is not known
 * @param line 0 if it is not known
 * @param remedy empty for a note
 */
public record Finding(
        Severity severity, String rule, String route, String file, int line, String message, String remedy) {
    /** An error is sure to fail or do harm, and a warning is likely to. */
    public enum Severity {
        ERROR,
        WARNING,
        NOTE
    }

    @Override
    public String toString() {
        return (file.isEmpty() ? "" : file + (line > 0 ? ":" + line : "") + ": ")
                + severity.name().toLowerCase(Locale.ROOT) + " [" + rule + "] "
                + (route.isEmpty() ? "" : "route " + route + ": ") + message + (remedy.isEmpty() ? "" : ". " + remedy);
    }
}
