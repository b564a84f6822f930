package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Job;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalLong;

/** Counts, rates and times in words, the same in every locale. */
final class Figures {
    private Figures() {}

    static String rows(long count) {
        return String.format(Locale.ROOT, count == 1 ? "%,d row" : "%,d rows", count);
    }

    static String letters(long count) {
        return String.format(Locale.ROOT, count == 1 ? "%,d dead letter" : "%,d dead letters", count);
    }

    static String progress(long rows, Duration elapsed, OptionalLong total) {
        String line = rows(rows) + ", " + rate(rows, elapsed);
        if (rows == 0 || total.orElse(0) <= rows) {
            return line;
        }
        double left = (double) (total.getAsLong() - rows) / rows * elapsed.toMillis();
        return line + ", about " + time(Duration.ofMillis((long) left)) + " left";
    }

    static String summary(long rows, Duration elapsed) {
        return rows(rows) + " in " + time(elapsed) + (rows == 0 ? "" : " (" + rate(rows, elapsed) + ")");
    }

    static String changes(Job.Changes changes, Duration elapsed) {
        long all = changes.inserted() + changes.updated() + changes.deleted();
        return String.format(
                Locale.ROOT,
                "%,d %s in %s (%,d inserted, %,d updated, %,d deleted)",
                all,
                all == 1 ? "change" : "changes",
                time(elapsed),
                changes.inserted(),
                changes.updated(),
                changes.deleted());
    }

    private static String rate(long rows, Duration elapsed) {
        return String.format(Locale.ROOT, "%,d rows/s", Math.round(rows * 1000.0 / Math.max(1, elapsed.toMillis())));
    }

    private static String time(Duration time) {
        if (time.toHours() > 0) {
            return time.toHours() + " h " + time.toMinutesPart() + " min";
        }
        return time.toMinutes() > 0
                ? time.toMinutes() + " min " + time.toSecondsPart() + " s"
                : String.format(Locale.ROOT, "%.1f s", time.toMillis() / 1000.0);
    }
}
