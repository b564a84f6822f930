package io.github.camelpipeline.options;

import java.time.Duration;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** How a reader gets through outages and failed batches. */
@UriParams
public class RecoveryOptions {
    @UriParam(
            label = "consumer",
            defaultValue = "10",
            description = "How often to try again during an outage, before onOutage applies.")
    private int outageRetries = 10;

    @UriParam(
            label = "consumer",
            defaultValue = "1s",
            description = "The pause before the first retry. Each later one is twice as long.")
    private Duration outageDelay = Duration.ofSeconds(1);

    @UriParam(label = "consumer", defaultValue = "8m", description = "The longest pause between retries.")
    private Duration outageMaxDelay = Duration.ofMinutes(8);

    @UriParam(
            label = "consumer",
            enums = "restart,fail",
            defaultValue = "restart",
            description = "What to do when an outage outlasts the retries: restart the route, or stop it as failed.")
    private Recovery onOutage = Recovery.RESTART;

    @UriParam(
            label = "consumer",
            enums = "restart,fail",
            description =
                    "What to do when a batch fails for any other reason. With restart, it is treated as an outage is. By default a reader that repeats tries again in its next run, and one that reads once fails.")
    private @Nullable Recovery onFailure;

    @UriParam(
            label = "consumer",
            defaultValue = "-1",
            description =
                    "How many restarts without progress to allow before the route is stopped as failed; -1 for no limit.")
    private int maxRestarts = -1;

    @UriParam(
            label = "consumer,advanced",
            description =
                    "Gives the pause before each retry, from the failure and the retry's number, in place of outageDelay. Null ends the retries.")
    private @Nullable OutageBackOff outageBackOff;

    public @Nullable OutageBackOff getOutageBackOff() {
        return outageBackOff;
    }

    public void setOutageBackOff(@Nullable OutageBackOff outageBackOff) {
        this.outageBackOff = outageBackOff;
    }

    /** The pause before a retry, the first of which is number 1. */
    public Duration delayBefore(int retry) {
        double millis = (double) outageDelay.toMillis() * Math.pow(2, retry - 1.0);
        return Duration.ofMillis((long) Math.min(millis, (double) outageMaxDelay.toMillis()));
    }

    public int getOutageRetries() {
        return outageRetries;
    }

    public void setOutageRetries(int outageRetries) {
        this.outageRetries = outageRetries;
    }

    public Duration getOutageDelay() {
        return outageDelay;
    }

    public void setOutageDelay(Duration outageDelay) {
        this.outageDelay = outageDelay;
    }

    public Duration getOutageMaxDelay() {
        return outageMaxDelay;
    }

    public void setOutageMaxDelay(Duration outageMaxDelay) {
        this.outageMaxDelay = outageMaxDelay;
    }

    public Recovery getOnOutage() {
        return onOutage;
    }

    public void setOnOutage(Recovery onOutage) {
        this.onOutage = onOutage;
    }

    public @Nullable Recovery getOnFailure() {
        return onFailure;
    }

    public void setOnFailure(@Nullable Recovery onFailure) {
        this.onFailure = onFailure;
    }

    public int getMaxRestarts() {
        return maxRestarts;
    }

    public void setMaxRestarts(int maxRestarts) {
        this.maxRestarts = maxRestarts;
    }
}
