package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.producer.RowStepProducer;
import io.github.camelpipeline.options.ErrorOptions;
import org.apache.camel.Endpoint;

/** Runs a step on each exchange's rows, and leaves its result as the body. It is public for the library's other modules only. */
public abstract class RowsProducer extends RowStepProducer {
    protected RowsProducer(Endpoint endpoint, String name, ErrorOptions options) {
        super(endpoint, name, options);
    }
}
