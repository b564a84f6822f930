package io.github.camelpipeline.routes.internal.job;

import io.github.camelpipeline.routes.Job;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Runs a list of stages one after another, once or in round after round. The first failure ends it. */
public final class StagedJob implements Job {
    /** How long closing waits for the batches under way to commit. */
    private static final Duration LONGEST_BATCH = Duration.ofHours(1);

    private final CamelContext context;
    private final JobCounters counters;
    private final List<Stage> stages;
    private final @Nullable Duration interval;
    private final Runnable stopRoutes;
    private final CountDownLatch closing = new CountDownLatch(1);
    private final CountDownLatch ended = new CountDownLatch(1);
    /** Keeps a stage from adding or removing a route while the context stops. */
    private final Object routesLock = new Object();

    private volatile @Nullable Throwable failure;

    private StagedJob(
            CamelContext context,
            JobCounters counters,
            List<Stage> stages,
            @Nullable Duration interval,
            Runnable stopRoutes) {
        this.context = context;
        this.counters = counters;
        this.stages = List.copyOf(stages);
        this.interval = interval;
        this.stopRoutes = stopRoutes;
    }

    /** Runs stages in a context that has started. The interval is the pause between rounds, or null for one round. */
    public static Job start(
            CamelContext started, JobCounters counters, List<Stage> stages, @Nullable Duration interval) {
        return new StagedJob(started, counters, stages, interval, started::stop).startThread(false);
    }

    /** A job whose only stage waits for the routes that the context runs already. */
    public static Job ofRunningRoutes(CamelContext started, JobCounters counters, Runnable stopRoutes) {
        // Its thread only waits, so it must not keep the JVM alive.
        return new StagedJob(started, counters, List.of(new RunningRoutesStage(counters)), null, stopRoutes)
                .startThread(true);
    }

    private Job startThread(boolean daemon) {
        context.getShutdownStrategy().setTimeout(LONGEST_BATCH.toSeconds());
        Thread thread = new Thread(this::runRounds, "PipelineJob");
        thread.setDaemon(daemon);
        thread.start();
        return this;
    }

    private void runRounds() {
        try {
            do {
                for (Stage stage : stages) {
                    run(stage);
                }
            } while (interval != null && !closing.await(interval.toMillis(), TimeUnit.MILLISECONDS));
        } catch (ExecutionException e) {
            failure = e.getCause();
        } catch (Exception | Error e) {
            failure = e;
        } finally {
            ended.countDown();
        }
    }

    private void run(Stage stage) throws Exception {
        synchronized (routesLock) {
            if (isClosing()) {
                return;
            }
            stage.start();
        }
        stage.run();
        synchronized (routesLock) {
            if (!isClosing()) {
                stage.finish();
            }
        }
    }

    private boolean isClosing() {
        return closing.getCount() == 0;
    }

    @Override
    public CamelContext context() {
        return context;
    }

    @Override
    public boolean endsByItself() {
        return interval == null && stages.stream().allMatch(Stage::endsByItself);
    }

    @Override
    public boolean await(Duration patience) throws InterruptedException {
        return ended.await(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure).or(() -> stages.stream()
                .flatMap(stage -> stage.failure().stream())
                .findFirst());
    }

    @Override
    public long rows() {
        return stages.stream().mapToLong(Stage::rows).sum();
    }

    @Override
    public Changes changes() {
        return counters.changes();
    }

    @Override
    public long deadLettered() {
        return counters.deadLettered();
    }

    @Override
    public long skipped() {
        return counters.skipped();
    }

    @Override
    public OptionalLong estimateRows() {
        return sumIfAllKnown(stages.stream().map(Stage::estimateRows).toList());
    }

    static OptionalLong sumIfAllKnown(List<OptionalLong> estimates) {
        return estimates.stream().allMatch(OptionalLong::isPresent)
                ? OptionalLong.of(
                        estimates.stream().mapToLong(OptionalLong::getAsLong).sum())
                : OptionalLong.empty();
    }

    @Override
    public void close() {
        closing.countDown();
        synchronized (routesLock) {
            try {
                for (Stage stage : stages) {
                    stage.cancel();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            stopRoutes.run();
        }
        stages.forEach(Stage::close);
    }
}
