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

/** A copy from or to files, each of which is all or nothing. Closing the job undoes the file under way. */
final class FileCopyStage implements Stage {
    /** The copy itself. It reports each batch to {@link #countOrCancel}, and each finished file to {@link #commit}. */
    @FunctionalInterface
    interface Work {
        void copy(FileCopyStage stage) throws Exception;
    }

    private final JobCounters counters;
    private final Work work;
    private final @Nullable Closeable input;
    private final AtomicLong rows = new AtomicLong();
    private final CountDownLatch ended = new CountDownLatch(1);
    private long committedRows;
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
        requireWanted();
        rows.addAndGet(passing.size());
    }

    void requireWanted() {
        if (cancelled) {
            throw new CancellationException("The copy was stopped");
        }
    }

    /** Counts a finished file by the rows that were read, and what they did to the target. */
    void commit(long read, Job.Changes changes) {
        committedRows += read;
        rows.set(committedRows);
        counters.addCommitted(changes);
    }

    /** Takes the rows of the file under way from the progress. */
    void rollBack() {
        rows.set(committedRows);
    }

    @Override
    public void start() {
        started = true;
    }

    @Override
    public void run() throws Exception {
        try {
            work.copy(this);
        } catch (Exception | Error e) {
            rollBack();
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
