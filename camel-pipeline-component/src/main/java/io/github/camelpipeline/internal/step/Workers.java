package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.options.ParallelOptions;
import io.github.camelpipeline.options.WhenFull;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Does numbered tasks, on several threads behind a bounded queue if the options say so. */
public final class Workers {
    private static final int END = -1;
    private static final long LOOK_UP_MILLIS = 50;

    private final ParallelOptions options;
    private final Supplier<ExecutorService> executor;

    /** The executor must start a thread for each task that it is given. */
    public Workers(ParallelOptions options, Supplier<ExecutorService> executor) {
        if (options.getParallelism() < 1 || options.getQueueSize() < 1) {
            throw new SetupException("parallelism and queueSize must be 1 or more");
        }
        this.options = options;
        this.executor = executor;
    }

    boolean keepsOrder() {
        return options.isPreserveOrder();
    }

    /**
     * Returns the tasks that were done, in the order in which their results go on. What a task throws ends them all.
     *
     * @param ordered whether their order matters, whatever the options say
     */
    int[] run(int count, boolean ordered, java.util.function.IntConsumer task) throws InterruptedException {
        if (count < 2 || (options.getParallelism() == 1 && options.getWhenFull() == WhenFull.BLOCK)) {
            IntStream.range(0, count).forEach(task);
            return IntStream.range(0, count).toArray();
        }
        BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(Math.min(options.getQueueSize(), count));
        int[] done = new int[count];
        AtomicInteger finished = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        List<Future<?>> workers = new ArrayList<>();
        try {
            for (int left = Math.min(options.getParallelism(), count); left > 0; left--) {
                workers.add(executor.get()
                        .submit(() -> work(queue, failure, number -> {
                            task.accept(number);
                            done[finished.getAndIncrement()] = number;
                        })));
            }
            for (int number = 0; number < count && failure.get() == null; number++) {
                offer(queue, number, options.getWhenFull(), failure);
            }
            for (int left = workers.size(); left > 0; left--) {
                offer(queue, END, WhenFull.BLOCK, failure);
            }
            for (Future<?> worker : workers) {
                worker.get();
            }
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        } finally {
            workers.forEach(worker -> worker.cancel(true));
        }
        rethrow(failure.get());
        IntStream results = Arrays.stream(done, 0, finished.get());
        return (ordered || keepsOrder() ? results.sorted() : results).toArray();
    }

    private static void work(
            BlockingQueue<Integer> queue,
            AtomicReference<@Nullable Throwable> failure,
            java.util.function.IntConsumer task) {
        try {
            while (failure.get() == null) {
                Integer number = queue.poll(LOOK_UP_MILLIS, TimeUnit.MILLISECONDS);
                if (number != null && number == END) {
                    return;
                }
                if (number != null) {
                    task.accept(number);
                }
            }
        } catch (Exception | Error e) {
            failure.compareAndSet(null, e);
        }
    }

    private static void offer(
            BlockingQueue<Integer> queue, int number, WhenFull policy, AtomicReference<@Nullable Throwable> failure)
            throws InterruptedException {
        boolean settled = false;
        while (!settled && failure.get() == null) {
            settled = queue.offer(number, policy == WhenFull.BLOCK ? LOOK_UP_MILLIS : 0, TimeUnit.MILLISECONDS)
                    || policy == WhenFull.DROP_NEWEST;
            if (!settled && policy == WhenFull.DROP_OLDEST) {
                queue.poll();
            }
        }
    }

    private static void rethrow(@Nullable Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure != null) {
            throw failure instanceof RuntimeException unchecked
                    ? unchecked
                    : new CancellationException("The step was interrupted");
        }
    }
}
