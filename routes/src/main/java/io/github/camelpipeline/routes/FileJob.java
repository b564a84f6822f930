package io.github.camelpipeline.routes;

import io.github.camelpipeline.rows.Rows;
import java.io.Closeable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** A copy that is one piece of work. Closing it before its end undoes it. */
final class FileJob implements Job {
    /** The rows that were read, and what they did. */
    record Outcome(long rows, Changes changes) {}

    private static final Outcome NOTHING = new Outcome(0, new Changes(0, 0, 0));

    private final CamelContext context;
    private final Tally tally;
    private final LongAdder progress = new LongAdder();
    private final List<Closeable> resources = new ArrayList<>();
    private final CountDownLatch ended = new CountDownLatch(1);
    private boolean started;
    private volatile boolean closing;
    private volatile @Nullable Outcome outcome;
    private volatile @Nullable Throwable failure;

    FileJob(CamelContext context, Tally tally) {
        this.context = context;
        this.tally = tally;
    }

    <T extends Closeable> T closing(T resource) {
        resources.add(resource);
        return resource;
    }

    /** Counts rows on their way, and ends the work if the job has been closed. */
    void passed(Rows rows) {
        if (closing) {
            throw new CancellationException("The copy was stopped");
        }
        progress.add(rows.size());
    }

    Job start(Callable<Outcome> work) {
        started = true;
        new Thread(() -> run(work), "pipeline-copy").start();
        return this;
    }

    private void run(Callable<Outcome> work) {
        try {
            outcome = work.call();
        } catch (Exception | Error e) {
            outcome = NOTHING;
            failure = closing ? null : e instanceof ExecutionException ? e.getCause() : e;
        } finally {
            ended.countDown();
        }
    }

    @Override
    public CamelContext context() {
        return context;
    }

    @Override
    public boolean endsByItself() {
        return true;
    }

    @Override
    public boolean await(Duration patience) throws InterruptedException {
        return ended.await(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public long rows() {
        Outcome done = outcome;
        return done != null ? done.rows() : progress.sum();
    }

    @Override
    public Changes changes() {
        return Objects.requireNonNullElse(outcome, NOTHING).changes();
    }

    @Override
    public long deadLettered() {
        return tally.deadLettered();
    }

    @Override
    public long skipped() {
        return tally.skipped();
    }

    @Override
    public OptionalLong estimateRows() {
        return OptionalLong.empty();
    }

    @Override
    public void close() {
        closing = true;
        try {
            if (started) {
                ended.await();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        context.stop();
        resources.forEach(org.apache.camel.util.IOHelper::close);
    }
}
