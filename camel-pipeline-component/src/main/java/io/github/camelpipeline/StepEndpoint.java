package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.producer.CompiledStep;
import io.github.camelpipeline.internal.camel.producer.StepProducer;
import io.github.camelpipeline.internal.camel.producer.StepSettings;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.options.ErrorOptions;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultEndpoint;

/** What the endpoints that work on rows within a route share. */
public abstract class StepEndpoint extends DefaultEndpoint {
    @UriPath(description = "The step's name, for messages.")
    @Metadata(required = true)
    private String name;

    @UriParam
    private final ErrorOptions errorOptions = new ErrorOptions();

    StepEndpoint(String uri, org.apache.camel.Component component, String name) {
        super(uri, component);
        this.name = name;
    }

    /** Checks the options, and refuses wrong ones with a {@link SetupException}. */
    abstract CompiledStep compile(Supplier<ExecutorService> threads) throws Exception;

    /** The databases whose errors this step knows. */
    List<Database> databases() {
        return List.of();
    }

    /** Whether a user's function that fails on input or output has met an outage, and not a bad row. */
    boolean callsOut() {
        return false;
    }

    boolean isTimeoutBadRow() {
        return false;
    }

    @Override
    public Producer createProducer() {
        return new StepProducer(
                this,
                new StepSettings(name, errorOptions, this::compile, this::databases, callsOut(), isTimeoutBadRow()));
    }

    @Override
    public org.apache.camel.Consumer createConsumer(Processor processor) {
        throw new UnsupportedOperationException("A route cannot start at " + this);
    }

    /** Leaves the options out, since they may hold a password. */
    @Override
    public String toString() {
        return getEndpointBaseUri();
    }

    public ErrorOptions getErrorOptions() {
        return errorOptions;
    }

    public String getName() {
        return name;
    }

    public void setName(String name) {
        this.name = name;
    }
}
