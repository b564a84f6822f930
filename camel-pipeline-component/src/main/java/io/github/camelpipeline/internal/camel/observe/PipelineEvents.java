package io.github.camelpipeline.internal.camel.observe;

import io.github.camelpipeline.PipelineEvent;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.spi.EventNotifier;
import org.apache.camel.support.ExchangeHelper;
import org.slf4j.LoggerFactory;

/** Hands the library's events to Camel's listeners. */
public final class PipelineEvents {
    private PipelineEvents() {}

    /** A listener that fails must not fail the batch. */
    public static void fire(CamelContext context, PipelineEvent event) {
        for (EventNotifier notifier : context.getManagementStrategy().getStartedEventNotifiers()) {
            try {
                if (!notifier.isDisabled() && notifier.isEnabled(event)) {
                    notifier.notify(event);
                }
            } catch (Exception e) {
                LoggerFactory.getLogger(PipelineEvent.class).warn("A listener failed on {}", event, e);
            }
        }
    }

    /** The route that the exchange is in; empty outside any. */
    public static String routeOf(Exchange exchange) {
        return Objects.toString(ExchangeHelper.getRouteId(exchange), "");
    }
}
