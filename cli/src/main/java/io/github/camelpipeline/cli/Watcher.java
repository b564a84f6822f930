package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Job;
import io.github.camelpipeline.routes.LetterReplay;
import io.github.camelpipeline.routes.monitor.PipelineMonitor;
import io.github.camelpipeline.routes.monitor.StepFigures;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;

/** Stays with a job to its end: shows progress, passes a stop request on, and sums up. */
final class Watcher {
    /** The exit status of a job that is done but for its bad rows. */
    static final int ROWS_SET_ASIDE = 3;

    private static final Duration TICK = Duration.ofMillis(200);

    private final Console console;
    private final StopRequest stop;

    Watcher(Console console, StopRequest stop) {
        this.console = console;
        this.stop = stop;
    }

    /** Runs a job, and returns the exit status. */
    int watch(Work work, Callable<Job> starter) throws Exception {
        stop.acknowledgeWith(() -> console.say("Stopping after the current batch. Press Ctrl-C again to abandon it."));
        Job job = starter.call();
        PipelineMonitor monitor = PipelineMonitor.of(job.context());
        long start = System.nanoTime();
        boolean ended = false;
        try (job) {
            OptionalLong total = console.isTerminal() && job.endsByItself() ? job.estimateRows() : OptionalLong.empty();
            while (!ended && !stop.isMade()) {
                console.progress(Figures.progress(job.rows(), since(start), total));
                ended = job.await(TICK);
            }
        } finally {
            stop.acknowledgeWith(null);
        }
        if (work == Work.RUN) {
            monitor.steps().forEach(step -> console.say("  " + step));
        }
        long rounded = monitor.steps().stream()
                .mapToLong(step -> step.count(StepFigures.Count.ROUNDED))
                .sum();
        String summary = work.summary(job, since(start))
                + (rounded == 0 ? "" : "; " + Figures.rows(rounded) + " rounded to fit the target");
        Optional<Throwable> failure = job.failure();
        if (failure.isPresent()) {
            console.problem(work.describe(failure.get()), failure.get());
            console.say("Failed after " + summary);
            return ExitCode.SOFTWARE;
        }
        if (!ended && job.endsByItself()) {
            console.say("Stopped before the end, after " + summary);
            return ExitCode.SOFTWARE;
        }
        console.say(work.verb() + " " + summary);
        return job.deadLettered() + job.skipped() > 0 ? ROWS_SET_ASIDE : ExitCode.OK;
    }

    void say(String line) {
        console.say(line);
    }

    /** Runs the parts of a replay one after another, and returns the exit status. */
    int replay(List<LetterReplay.Part> parts) throws Exception {
        int status = ExitCode.OK;
        for (LetterReplay.Part part : parts) {
            if (parts.size() > 1) {
                console.say("From " + part.queue() + " to " + part.table() + ":");
            }
            int own = watch(Work.REPLAY, part.starter());
            if (own == ExitCode.SOFTWARE) {
                return own;
            }
            status = Math.max(status, own);
        }
        return status;
    }

    private static Duration since(long start) {
        return Duration.ofNanos(System.nanoTime() - start);
    }
}
