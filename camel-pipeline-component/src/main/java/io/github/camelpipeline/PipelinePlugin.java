package io.github.camelpipeline;

import org.apache.camel.CamelContext;
import org.apache.camel.spi.ContextServicePlugin;

/** Puts the library's beans into each context's registry, so that routes can name them. */
public final class PipelinePlugin implements ContextServicePlugin {
    @Override
    public void load(CamelContext context) {
        PipelineComponent.bindBeans(context);
    }
}
