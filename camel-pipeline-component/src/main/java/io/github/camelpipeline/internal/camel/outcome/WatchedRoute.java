package io.github.camelpipeline.internal.camel.outcome;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.processor.errorhandler.RedeliveryErrorHandler;
import org.jspecify.annotations.Nullable;

/** A route whose steps are watched, and its error handler. */
public final class WatchedRoute {
    private final Route route;
    private final List<Endpoint> fixedTargets = new ArrayList<>();
    private final Map<Class<?>, Object> attachments = new ConcurrentHashMap<>();
    private volatile @Nullable Processor handler;

    WatchedRoute(Route route) {
        this.route = route;
    }

    void noteHandler(Processor found) {
        if (handler == null) {
            handler = found;
        }
    }

    /**
     * Makes the error handler if no step has one, as when all are within multicast or doTry. This cannot wait for the
     * first exchange, because Camel forgets how a route's handler is made once the context has started.
     */
    void ensureHandler() {
        if (handler != null || route.getErrorHandlerFactory() == null) {
            return;
        }
        try {
            noteHandler(route.getCamelContext().getCamelContextExtension().createErrorHandler(route, exchange -> {}));
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeCamelException(e);
        }
    }

    public Route route() {
        return route;
    }

    /** The endpoints of its {@code to} steps. */
    List<Endpoint> fixedTargets() {
        return fixedTargets;
    }

    /** Empty for noErrorHandler. */
    public Optional<RedeliveryErrorHandler> errorHandler() {
        return handler instanceof RedeliveryErrorHandler found ? Optional.of(found) : Optional.empty();
    }

    /** Whether its error handler may try a step again. */
    public boolean redelivers() {
        return attached(Boolean.class, () -> {
            try {
                Optional<RedeliveryErrorHandler> found = errorHandler();
                return found.isPresent() && found.get().determineIfRedeliveryIsEnabled();
            } catch (Exception e) {
                throw RuntimeCamelException.wrapRuntimeCamelException(e);
            }
        });
    }

    /** A value that is made once for this route. */
    public <T> T attached(Class<T> type, Supplier<T> first) {
        Object known = attachments.get(type);
        if (known == null) {
            attachments.putIfAbsent(type, first.get());
            known = attachments.get(type);
        }
        return type.cast(known);
    }
}
