package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.OwnLocks;
import io.github.camelpipeline.internal.transaction.ReaderMustStop;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks, once a second, for a step that waits on a connection of its own for a lock which its batch holds. */
final class LockWaits {
    private static final Logger LOG = LoggerFactory.getLogger(LockWaits.class);
    private static final Duration SUSPICIOUS = Duration.ofSeconds(2);

    private final CamelContext context;
    private final Set<Frame> batches = ConcurrentHashMap.newKeySet();
    private volatile @Nullable ScheduledExecutorService timer;

    LockWaits(CamelContext context) {
        this.context = context;
    }

    void begin(Frame batch) {
        batches.add(batch);
        if (timer == null) {
            start();
        }
    }

    void end(Frame batch) {
        batches.remove(batch);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private synchronized void start() {
        if (timer == null) {
            ScheduledExecutorService started =
                    context.getExecutorServiceManager().newSingleThreadScheduledExecutor(this, "PipelineLockWaits");
            started.scheduleWithFixedDelay(() -> batches.forEach(LockWaits::inspect), 1, 1, TimeUnit.SECONDS);
            timer = started;
        }
    }

    synchronized void stop() {
        if (timer != null) {
            context.getExecutorServiceManager().shutdownNow(timer);
            timer = null;
        }
    }

    private static void inspect(Frame frame) {
        List<Frame> children = frame.children();
        children.forEach(LockWaits::inspect);
        Duration running = Duration.ofNanos(System.nanoTime() - frame.began);
        BatchScope scope = frame.scope();

        boolean atWork = frame.role == Frame.Role.STEP || frame.role == Frame.Role.CALL;
        if (children.isEmpty() && atWork && scope != null && running.compareTo(SUSPICIOUS) > 0) {
            try {
                OwnLocks.releaseIfAwaited(
                        scope,
                        frame.thread,
                        running,
                        () -> ReaderMustStop.because("The batch holds a lock that its own " + frame.label()
                                + " waits for, on another connection: " + UnjoinedSql.CURE));
            } catch (SQLException | RuntimeException e) {
                LOG.debug("Could not ask who waits for the batch's locks", e);
            }
        }
    }
}
