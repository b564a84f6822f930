package io.github.camelpipeline.cli;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.routes.Job;
import io.github.camelpipeline.routes.internal.FailureText;
import java.time.Duration;
import java.util.regex.Pattern;

/** The kinds of job, and the words in which each is summed up. */
enum Work {
    COPY("Copied", "set aside (see pipeline dead-letters --help)"),
    MIRROR("Mirrored", "set aside (see pipeline dead-letters --help)"),
    REPLAY("Replayed", "failed again and kept"),
    RUN("Processed", "set aside");

    private static final Pattern DUPLICATE = Pattern.compile("(?i)duplicate|unique|primary key");

    private final String verb;
    private final String setAside;

    Work(String verb, String setAside) {
        this.verb = verb;
        this.setAside = setAside;
    }

    String verb() {
        return verb;
    }

    String summary(Job job, Duration elapsed) {
        // A user's routes may set a row aside in one step and write it in another.
        long rows = this == RUN ? job.rows() : job.rows() - job.deadLettered();
        return (this == MIRROR ? Figures.changes(job.changes(), elapsed) : Figures.summary(rows, elapsed))
                + (job.deadLettered() == 0 ? "" : "; " + Figures.rows(job.deadLettered()) + " " + setAside)
                + (job.skipped() == 0 ? "" : "; " + Figures.rows(job.skipped()) + " skipped");
    }

    String describe(Throwable failure) {
        String line = FailureText.describe(failure);
        return (this == COPY || this == MIRROR) && failure instanceof RowException
                ? line.replaceFirst("\\.$", "") + ". Correct the row, or add --dead-letters to set bad rows aside"
                        + (this == COPY && DUPLICATE.matcher(line).find()
                                ? ". To copy again, use --operation upsert"
                                : "")
                : line;
    }
}
