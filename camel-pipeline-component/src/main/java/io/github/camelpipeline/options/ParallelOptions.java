package io.github.camelpipeline.options;

import java.time.Duration;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;

/** How a step shares the calls to a function among threads. */
@UriParams
public class ParallelOptions {
    @UriParam(defaultValue = "1", description = "How many rows or keys of a batch are worked on at once.")
    private int parallelism = 1;

    @UriParam(defaultValue = "1000", description = "How many of them may wait for a thread.")
    private int queueSize = 1000;

    @UriParam(
            enums = "block,dropOldest,dropNewest",
            defaultValue = "block",
            description = "What happens when the queue is full. Dropped rows are counted, and lost.")
    private WhenFull whenFull = WhenFull.BLOCK;

    @UriParam(
            defaultValue = "true",
            description =
                    "Whether rows keep their order, rather than go on as they were finished. Rows with a kind always do.")
    private boolean preserveOrder = true;

    @UriParam(
            label = "advanced",
            defaultValue = "1m",
            description =
                    "The longest wait for an asynchronous function's answer, after which it counts as an outage; 0 for no limit.")
    private Duration timeout = Duration.ofMinutes(1);

    @UriParam(
            label = "advanced",
            description =
                    "Whether a function's TimeoutException makes its row bad, to be retried or set aside, rather than count as an outage.")
    private boolean timeoutIsBadRow;

    public int getParallelism() {
        return parallelism;
    }

    public void setParallelism(int parallelism) {
        this.parallelism = parallelism;
    }

    public int getQueueSize() {
        return queueSize;
    }

    public void setQueueSize(int queueSize) {
        this.queueSize = queueSize;
    }

    public WhenFull getWhenFull() {
        return whenFull;
    }

    public void setWhenFull(WhenFull whenFull) {
        this.whenFull = whenFull;
    }

    public boolean isPreserveOrder() {
        return preserveOrder;
    }

    public void setPreserveOrder(boolean preserveOrder) {
        this.preserveOrder = preserveOrder;
    }

    public Duration getTimeout() {
        return timeout;
    }

    public void setTimeout(Duration timeout) {
        this.timeout = timeout;
    }

    public boolean isTimeoutIsBadRow() {
        return timeoutIsBadRow;
    }

    public void setTimeoutIsBadRow(boolean timeoutIsBadRow) {
        this.timeoutIsBadRow = timeoutIsBadRow;
    }
}
