package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.internal.FailureText;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Standard output for data; standard error, with passwords masked, for everything else. */
final class Console {
    private static final Duration BETWEEN_REPEATS = Duration.ofMinutes(1);
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean terminal;
    private final Map<String, Long> recentProblems = new HashMap<>();
    private volatile boolean verbose;
    private boolean progressShown;

    Console(PrintWriter out, PrintWriter err, boolean terminal) {
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    PrintWriter data() {
        return out;
    }

    boolean isTerminal() {
        return terminal;
    }

    boolean isVerbose() {
        return verbose;
    }

    void beVerbose() {
        verbose = true;
    }

    /** Shows a line that the next output replaces. */
    synchronized void progress(String line) {
        if (terminal) {
            err.print(ERASE_LINE + line);
            err.flush();
            progressShown = true;
        }
    }

    synchronized void say(String line) {
        if (progressShown) {
            err.print(ERASE_LINE);
            progressShown = false;
        }
        err.println(FailureText.withoutPasswords(line));
    }

    void problem(String line) {
        problem(line, null);
    }

    /** Says it once a minute at most: several layers report one failure, and a poll meets it again and again. */
    synchronized void problem(String line, @Nullable Throwable failure) {
        long now = System.nanoTime();
        recentProblems.values().removeIf(said -> now - said > BETWEEN_REPEATS.toNanos());
        if (recentProblems.putIfAbsent(line, now) == null) {
            say("pipeline: " + line);
            trace(failure);
        }
    }

    void trace(@Nullable Throwable failure) {
        if (verbose && failure != null) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            say(trace.toString().stripTrailing());
        }
    }
}
