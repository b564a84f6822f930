package io.github.camelpipeline.routes.internal.copy;

import io.github.camelpipeline.routes.Job;
import io.github.camelpipeline.routes.internal.job.JobCounters;
import io.github.camelpipeline.routes.internal.job.Stage;
import io.github.camelpipeline.rows.Rows;
import java.io.Closeable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.camel.util.IOHelper;
import org.jspecify.annotations.Nullable;

/** A copy from or to a file, which is all or nothing. Closing its job before the end undoes it. */
final class FileCopyStage implements Stage {
    /** The rows that were read, and what they did to the target. */
    record Outcome(long rows, Job.Changes changes) {}

    /** The copy itself. It reports each batch to {@link #countOrCancel}. */
    @FunctionalInterface
    interface Work {
        Outcome copy(FileCopyStage stage) throws Exception;
    }

    private final JobCounters counters;
    private final Work work;
    private final @Nullable Closeable input;
    private final AtomicLong rows = new AtomicLong();
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile boolean started;
    private volatile boolean cancelled;

    /** The input, if there is one, is closed with the job. */
    FileCopyStage(JobCounters counters, @Nullable Closeable input, Work work) {
        this.counters = counters;
        this.input = input;
        this.work = work;
    }

    /** Adds rows to the progress, or ends the work with an exception if the job is closing. */
    void countOrCancel(Rows passing) {
        if (cancelled) {
            throw new CancellationException("The copy was stopped");
        }
        rows.addAndGet(passing.size());
    }

    @Override
    public void start() {
        started = true;
    }

    @Override
    public void run() throws Exception {
        try {
            Outcome outcome = work.copy(this);
            rows.set(outcome.rows());
            counters.addCommitted(outcome.changes());
        } catch (Exception | Error e) {
            rows.set(0);
            if (!cancelled) {
                throw e;
            }
        } finally {
            ended.countDown();
        }
    }

    @Override
    public void cancel() throws InterruptedException {
        cancelled = true;
        if (started) {
            ended.await();
        }
    }

    @Override
    public void close() {
        IOHelper.close(input);
    }

    @Override
    public long rows() {
        return rows.get();
    }
}
