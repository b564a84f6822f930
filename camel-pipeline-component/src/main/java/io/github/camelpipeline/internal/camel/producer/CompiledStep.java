package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.step.Guard;
import org.apache.camel.Exchange;

/** A step whose options have been checked. It is ready for any number of exchanges at once. */
@FunctionalInterface
public interface CompiledStep {
    RowStep on(Exchange exchange, Guard guard);
}
