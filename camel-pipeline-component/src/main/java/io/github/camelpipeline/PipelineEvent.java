package io.github.camelpipeline;

import io.github.camelpipeline.deadletter.DeadLetter;
import java.time.Duration;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.spi.EventNotifier;

/** What the pipeline endpoints tell Camel's {@link EventNotifier}s. Their type is {@code Custom}. */
public abstract sealed class PipelineEvent implements CamelEvent {
    private final String routeId;
    private long timestamp = System.currentTimeMillis();

    private PipelineEvent(String routeId) {
        this.routeId = routeId;
    }

    /** The route in which it happened; empty outside any. */
    public String getRouteId() {
        return routeId;
    }

    @Override
    public Object getSource() {
        return routeId;
    }

    @Override
    public Type getType() {
        return Type.Custom;
    }

    @Override
    public long getTimestamp() {
        return timestamp;
    }

    @Override
    public void setTimestamp(long timestamp) {
        this.timestamp = timestamp;
    }

    @Override
    public String toString() {
        return getClass().getSimpleName() + " in route " + routeId;
    }

    /** A row is about to be tried again. */
    public static final class RowRetrying extends PipelineEvent {
        private final RowException failure;
        private final int attempt;
        private final int maxAttempts;
        private final Duration delay;

        public RowRetrying(String routeId, RowException failure, int attempt, int maxAttempts, Duration delay) {
            super(routeId);
            this.failure = failure;
            this.attempt = attempt;
            this.maxAttempts = maxAttempts;
            this.delay = delay;
        }

        public RowException getFailure() {
            return failure;
        }

        /** The number of this retry, from 1. */
        public int getAttempt() {
            return attempt;
        }

        /** The most retries that the policy allows; -1 if it names no limit. */
        public int getMaxAttempts() {
            return maxAttempts;
        }

        /** The time since the row last failed. */
        public Duration getDelay() {
            return delay;
        }
    }

    /** A batch has committed without a row that the error handler took and no dead letter keeps. */
    public static final class RowSkipped extends PipelineEvent {
        private final RowException failure;

        public RowSkipped(String routeId, RowException failure) {
            super(routeId);
            this.failure = failure;
        }

        public RowException getFailure() {
            return failure;
        }
    }

    /** A batch has committed without a row that went to a dead-letter store or the dead letter channel. */
    public static final class RowDeadLettered extends PipelineEvent {
        private final DeadLetter deadLetter;

        public RowDeadLettered(DeadLetter deadLetter) {
            super(deadLetter.routeId());
            this.deadLetter = deadLetter;
        }

        public DeadLetter getDeadLetter() {
            return deadLetter;
        }
    }

    /** A dead letter could not be stored, so its batch fails. */
    public static final class DeadLetterWriteFailed extends PipelineEvent {
        private final Exception failure;

        public DeadLetterWriteFailed(String routeId, Exception failure) {
            super(routeId);
            this.failure = failure;
        }

        public Exception getFailure() {
            return failure;
        }
    }

    /** A batch has committed without the rows for which a parallel step's queue had no room. */
    public static final class RowsDropped extends PipelineEvent {
        private final int rows;

        private final String step;

        public RowsDropped(String routeId, String step, int rows) {
            super(routeId);
            this.step = step;
            this.rows = rows;
        }

        public String getStep() {
            return step;
        }

        public int getRows() {
            return rows;
        }
    }

    /** A step or writer has done a batch, which may yet roll back. */
    public static final class StepCompleted extends PipelineEvent {
        private final String step;
        private final String target;
        private final int rowsIn;
        private final int rowsOut;
        private final Duration time;

        public StepCompleted(String routeId, String step, String target, int rowsIn, int rowsOut, Duration time) {
            super(routeId);
            this.step = step;
            this.target = target;
            this.rowsIn = rowsIn;
            this.rowsOut = rowsOut;
            this.time = time;
        }

        public String getStep() {
            return step;
        }

        /** The step's name, or the writer's table. */
        public String getTarget() {
            return target;
        }

        public int getRowsIn() {
            return rowsIn;
        }

        public int getRowsOut() {
            return rowsOut;
        }

        public Duration getTime() {
            return time;
        }
    }

    /** A writer's inserts, updates and deletes have committed. */
    public static final class RowsWritten extends PipelineEvent {
        private final String step;
        private final int rows;

        private final int rounded;

        public RowsWritten(String routeId, String step, int rows) {
            this(routeId, step, rows, 0);
        }

        public RowsWritten(String routeId, String step, int rows, int rounded) {
            super(routeId);
            this.step = step;
            this.rows = rows;
            this.rounded = rounded;
        }

        /** The rows with a value that its column has rounded, cut or padded. */
        public int getRounded() {
            return rounded;
        }

        public String getStep() {
            return step;
        }

        public int getRows() {
            return rows;
        }
    }

    /** A reader's batch has committed. */
    public static final class BatchCommitted extends PipelineEvent {
        private final int rows;

        private final Duration time;

        public BatchCommitted(String routeId, int rows, Duration time) {
            super(routeId);
            this.rows = rows;
            this.time = time;
        }

        /** From entering the route to the commit. */
        public Duration getTime() {
            return time;
        }

        /** The rows that were read into it, the rejected ones included. */
        public int getRows() {
            return rows;
        }
    }

    /** A reader's batch has rolled back, or it could not read. */
    public static final class ReaderFailed extends PipelineEvent {
        private final transient Exception failure;
        private final boolean outage;

        public ReaderFailed(String routeId, Exception failure, boolean outage) {
            super(routeId);
            this.failure = failure;
            this.outage = outage;
        }

        public Exception getFailure() {
            return failure;
        }

        public boolean isOutage() {
            return outage;
        }
    }
}
