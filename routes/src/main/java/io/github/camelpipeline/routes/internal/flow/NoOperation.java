package io.github.camelpipeline.routes.internal.flow;

import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** A step that does nothing. Unlike an empty lambda, it is one that the checks can recognise. */
public final class NoOperation implements Processor {
    @Override
    public void process(Exchange exchange) {}
}
