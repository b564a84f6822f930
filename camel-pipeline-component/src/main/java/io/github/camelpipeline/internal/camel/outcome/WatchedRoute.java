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

    public Route route() {
        return route;
    }

    /** The endpoints of its {@code to} steps. */
    List<Endpoint> fixedTargets() {
        return fixedTargets;
    }

    /** Empty for noErrorHandler. */
    public Optional<RedeliveryErrorHandler> errorHandler() {
        if (handler == null) {
            try {
                // No step has one if all are within multicast or doTry. Camel makes one for a branch in this way.
                noteHandler(
                        route.getCamelContext().getCamelContextExtension().createErrorHandler(route, exchange -> {}));
            } catch (Exception e) {
                throw RuntimeCamelException.wrapRuntimeCamelException(e);
            }
        }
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
