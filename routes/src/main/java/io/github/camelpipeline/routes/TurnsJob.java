package io.github.camelpipeline.routes;

import io.github.camelpipeline.PipelineReader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Routes that each read once, one after another, in one round or in round after round. The first failure ends it. */
final class TurnsJob implements Job {
    private final CamelContext context;
    private final Tally tally;
    private final List<Callable<CopyRoute>> steps;
    private final @Nullable Duration interval;
    private final CountDownLatch closing = new CountDownLatch(1);
    private final CountDownLatch end = new CountDownLatch(1);
    /** Keeps a route from starting or leaving while the context stops. */
    private final Object routes = new Object();

    private volatile @Nullable Throwable failure;
    private @Nullable PipelineReader current;
    private long earlierRows;

    private TurnsJob(CamelContext context, Tally tally, List<Callable<CopyRoute>> steps, @Nullable Duration interval) {
        this.context = context;
        this.tally = tally;
        this.steps = steps;
        this.interval = interval;
    }

    /** The interval is the pause between rounds, or null for a single one. */
    static Job start(CamelContext started, Tally tally, List<Callable<CopyRoute>> steps, @Nullable Duration interval) {
        started.getShutdownStrategy().setTimeout(RoutesJob.LONGEST_BATCH.toSeconds());
        TurnsJob job = new TurnsJob(started, tally, steps, interval);
        new Thread(job::run, "PipelineTables").start();
        return job;
    }

    private void run() {
        try {
            do {
                for (Callable<CopyRoute> step : steps) {
                    take(step);
                }
            } while (interval != null && !closing.await(interval.toMillis(), TimeUnit.MILLISECONDS));
        } catch (ExecutionException e) {
            failure = e.getCause();
        } catch (Exception | Error e) {
            failure = e;
        } finally {
            end.countDown();
        }
    }

    private void take(Callable<CopyRoute> step) throws Exception {
        PipelineReader reader;
        synchronized (routes) {
            if (closing.getCount() == 0) {
                return;
            }
            context.addRoutes(step.call());
            reader = tally.take(TableCopy.ROUTE);
            turnTo(reader);
        }
        reader.completion().toCompletableFuture().get();
        synchronized (routes) {
            if (closing.getCount() > 0) {
                context.getRouteController().stopRoute(TableCopy.ROUTE);
                context.removeRoute(TableCopy.ROUTE);
            }
        }
    }

    private synchronized void turnTo(PipelineReader next) {
        earlierRows = rows();
        current = next;
    }

    @Override
    public CamelContext context() {
        return context;
    }

    @Override
    public boolean endsByItself() {
        return interval == null;
    }

    @Override
    public boolean await(Duration patience) throws InterruptedException {
        return end.await(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public synchronized long rows() {
        return earlierRows + (current == null ? 0 : current.rowsCommitted());
    }

    @Override
    public Changes changes() {
        return tally.changes();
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
        closing.countDown();
        synchronized (routes) {
            context.stop();
        }
    }
}
