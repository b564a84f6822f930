package io.github.camelpipeline.internal.camel.error;

import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Route;
import org.apache.camel.model.Model;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.camel.support.ExchangeHelper;

/** Finds the route that called a Kamelet. Camel runs a Kamelet on a copy of the exchange, which has no stack of routes. */
public final class KameletCallers extends EventNotifierSupport {
    private static final String PROPERTY = "CamelPipelineCaller";

    public KameletCallers() {
        setIgnoreCamelContextEvents(true);
        setIgnoreRouteEvents(true);
        setIgnoreServiceEvents(true);
        setIgnoreStepEvents(true);
        setIgnoreExchangeCreatedEvent(true);
        setIgnoreExchangeCompletedEvent(true);
        setIgnoreExchangeFailedEvents(true);
        setIgnoreExchangeRedeliveryEvents(true);
    }

    /** Routes that name a Kamelet alike share it, so only the call itself tells them apart. */
    @Override
    public void notify(CamelEvent event) {
        if (event instanceof CamelEvent.ExchangeSendingEvent sending) {
            caller(sending.getExchange(), sending.getEndpoint())
                    .ifPresent(route -> sending.getExchange().setProperty(PROPERTY, route.getId()));
        } else if (event instanceof CamelEvent.ExchangeSentEvent sent) {
            caller(sent.getExchange(), sent.getEndpoint())
                    .ifPresent(route -> sent.getExchange().removeProperty(PROPERTY));
        }
    }

    private static Optional<Route> caller(Exchange exchange, Endpoint called) {
        return called.getEndpointUri().startsWith("kamelet:")
                ? Optional.ofNullable(ExchangeHelper.getRoute(exchange)).filter(route -> !route.isCreatedByKamelet())
                : Optional.empty();
    }

    /** The kamelet EIP sends no event. There it is the route that the Kamelet was made for. */
    static Optional<Route> of(Exchange exchange, Route kamelet) {
        CamelContext context = exchange.getContext();
        if (exchange.getProperty(PROPERTY) instanceof String id) {
            return Optional.ofNullable(context.getRoute(id));
        }
        return Optional.ofNullable(context.getCamelContextExtension()
                        .getContextPlugin(Model.class)
                        .getRouteDefinition(kamelet.getId()))
                .map(RouteDefinition::getTemplateParameters)
                .map(parameters -> parameters.get("parentRouteId"))
                .map(id -> context.getRoute(id.toString()))
                .flatMap(parent -> parent.isCreatedByKamelet() ? of(exchange, parent) : Optional.of(parent));
    }
}
