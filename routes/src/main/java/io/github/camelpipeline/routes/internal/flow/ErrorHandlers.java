package io.github.camelpipeline.routes.internal.flow;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.camel.CamelContext;
import org.apache.camel.ErrorHandlerFactory;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.errorhandler.DefaultErrorHandlerDefinition;
import org.apache.camel.model.errorhandler.RefErrorHandlerDefinition;

/** Finds a route's error handler, which it may name by reference or inherit from its context. */
final class ErrorHandlers {
    private static final String DEFAULT = RefErrorHandlerDefinition.DEFAULT_ERROR_HANDLER_BUILDER;

    private ErrorHandlers() {}

    /** Empty if a reference leads nowhere. */
    static Optional<ErrorHandlerFactory> of(RouteDefinition route, Placeholders placeholders) {
        CamelContext context = placeholders.context();
        // Asking a route that has no factory would give it one, which a template would pass on to its routes.
        ErrorHandlerFactory handler = route.isErrorHandlerFactorySet()
                ? route.getErrorHandlerFactory()
                : route.getErrorHandler() != null
                        ? route.getErrorHandler().getErrorHandlerType()
                        : new RefErrorHandlerDefinition(
                                route.getErrorHandlerRef() != null ? route.getErrorHandlerRef() : DEFAULT);
        Set<String> followed = new HashSet<>();
        while (handler instanceof RefErrorHandlerDefinition reference) {
            String name = reference.getRef() == null
                    ? DEFAULT
                    : placeholders.fill(reference.getRef()).replaceFirst("^#(bean:)?", "");
            boolean first = followed.add(name);
            if (name.equals(DEFAULT)) {
                ErrorHandlerFactory shared = context.getCamelContextExtension().getErrorHandlerFactory();
                handler = first && shared != null ? shared : new DefaultErrorHandlerDefinition();
            } else {
                handler = first ? context.getRegistry().lookupByNameAndType(name, ErrorHandlerFactory.class) : null;
            }
        }
        return Optional.ofNullable(handler);
    }
}
