package io.github.camelpipeline;

import org.apache.camel.CamelContext;
import org.apache.camel.spi.ContextServicePlugin;

/** Puts {@link PipelineTransaction} into each context's registry, so that routes can name it. */
public final class PipelinePlugin implements ContextServicePlugin {
    @Override
    public void load(CamelContext context) {
        if (context.getRegistry().lookupByName(PipelineTransaction.NAME) == null) {
            context.getRegistry().bind(PipelineTransaction.NAME, new PipelineTransaction());
        }
    }
}
