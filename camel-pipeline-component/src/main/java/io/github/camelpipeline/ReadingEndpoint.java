package io.github.camelpipeline;

import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.camel.consumer.BatchPoller;
import io.github.camelpipeline.internal.camel.consumer.ConsumerSettings;
import io.github.camelpipeline.internal.camel.consumer.PipelineConsumer;
import io.github.camelpipeline.internal.camel.consumer.ReaderSpecs;
import io.github.camelpipeline.internal.camel.consumer.Readers;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.options.DatabaseOptions;
import io.github.camelpipeline.options.RecoveryOptions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.apache.camel.Component;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.PollingConsumer;
import org.apache.camel.Processor;
import org.apache.camel.spi.UriParam;
import org.apache.camel.support.ScheduledPollEndpoint;
import org.jspecify.annotations.Nullable;

/** What the endpoints that send batches of rows share: when they read, and how they get through outages. Its protected methods are for the library's own modules. */
public abstract class ReadingEndpoint extends ScheduledPollEndpoint {
    @UriParam(
            label = "consumer",
            description =
                    "The pause between runs. With neither this nor a scheduler, the consumer reads once, to the end, and stops.")
    private @Nullable Duration repeatInterval;

    @UriParam
    private final RecoveryOptions recoveryOptions = new RecoveryOptions();

    /** The nanoseconds that its readers have waited for open transactions. */
    final LongAdder heldBack = new LongAdder();

    protected ReadingEndpoint(String uri, Component component) {
        super(uri, component);
        setInitialDelay(0);
    }

    /** Checks the set-up against the database. The id is the route's, if a user gave it one. */
    protected abstract Source openSource(@Nullable String routeId) throws SQLException;

    /** What is done to each batch before it enters the route. */
    Optional<ReaderSpecs> specs() {
        return Optional.empty();
    }

    /** The table or queue, for headers and messages. */
    protected abstract String sourceName();

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        Duration interval = interval();
        if (interval != null && interval.toMillis() <= 0) {
            throw new SetupException("repeatInterval must be a millisecond or more; leave it out to read once");
        }
        PipelineConsumer consumer = new PipelineConsumer(this, new Settings(), processor);
        configureConsumer(consumer);
        if (interval != null) {
            consumer.setDelay(getTimeUnit().convert(interval));
        }
        return consumer;
    }

    @Override
    public PollingConsumer createPollingConsumer() throws Exception {
        return new BatchPoller(this, new Settings());
    }

    /** Camel's own name for repeatInterval. */
    @Override
    public void setDelay(long delay) {
        super.setDelay(delay);
        if (repeatInterval == null) {
            repeatInterval = Duration.ofMillis(delay);
        }
    }

    /** The pause between runs, if there is more than one. */
    @Nullable
    Duration interval() {
        return repeatInterval;
    }

    boolean isScheduled() {
        return getScheduler() != null && !"none".equals(getScheduler());
    }

    /** The database that keeps a checkpoint; null if a file does. */
    protected final @Nullable Database checkpointDatabase(CheckpointOptions options, Duration queryTimeout) {
        DatabaseOptions keeper = options.database();
        keeper.setQueryTimeout(queryTimeout);
        return pipelines().namedDatabase(keeper);
    }

    /** The component that holds the pools and knows the readers. */
    PipelineComponent pipelines() {
        return getComponent() instanceof PipelineComponent own
                ? own
                : getCamelContext().getComponent("pipeline", PipelineComponent.class);
    }

    public RecoveryOptions getRecoveryOptions() {
        return recoveryOptions;
    }

    public @Nullable Duration getRepeatInterval() {
        return repeatInterval;
    }

    public void setRepeatInterval(@Nullable Duration repeatInterval) {
        this.repeatInterval = repeatInterval;
    }

    private final class Settings implements ConsumerSettings {
        @Override
        public Source openSource(@Nullable String routeId) throws SQLException {
            return ReadingEndpoint.this.openSource(routeId);
        }

        @Override
        public String sourceName() {
            return ReadingEndpoint.this.sourceName();
        }

        @Override
        public Optional<ReaderSpecs> specs() {
            return ReadingEndpoint.this.specs();
        }

        @Override
        public boolean isOwnStep(Endpoint step) {
            return step instanceof CleanseEndpoint
                    || step instanceof ConvertEndpoint
                    || (step instanceof TransformEndpoint transform && !transform.runsUserCode())
                    || (step instanceof LookupEndpoint lookup
                            && lookup.getLookupOptions().getFunction() == null)
                    || (step instanceof PipelineEndpoint writer && !writer.runsUserCode());
        }

        @Override
        public boolean readsOnce() {
            return interval() == null && !isScheduled();
        }

        @Override
        public RecoveryOptions recovery() {
            return recoveryOptions;
        }

        @Override
        public Duration heldBack() {
            return Duration.ofNanos(heldBack.sum());
        }

        @Override
        public Readers readers() {
            return pipelines().readers();
        }
    }
}
