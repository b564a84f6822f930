package io.github.camelpipeline.dsl;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;

/** Collects an endpoint's options. None passes through a URI, so none needs escaping. */
public abstract class StepBuilder<B extends StepBuilder<B>> {
    private final String scheme;
    private final String name;
    private final Map<String, Object> options = new LinkedHashMap<>();
    private final Map<String, Object> beans = new LinkedHashMap<>();

    StepBuilder(String scheme, String name) {
        this.scheme = scheme;
        this.name = name;
    }

    abstract B self();

    static String names(String... columns) {
        return Arrays.stream(columns)
                .map(column -> '"' + column.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(","));
    }

    /** Sets any option of the endpoint. */
    public B option(String option, Object value) {
        options.put(option, value);
        return self();
    }

    /** Adds to a column's operations. */
    B call(String column, String calls) {
        options.merge("column." + column, calls, (first, next) -> first + "," + next);
        return self();
    }

    /** A reference to an object that will be in the registry. */
    String reference(Object bean) {
        String id = scheme + "-" + UUID.randomUUID();
        beans.put(id, bean);
        return "#" + id;
    }

    public B maxRejectRatio(double ratio) {
        return option("maxRejectRatio", ratio);
    }

    /** The endpoint, in the context of a route builder, say. */
    public Endpoint in(org.apache.camel.CamelContextAware routes) throws Exception {
        CamelContext context = routes.getCamelContext();
        beans.forEach(context.getRegistry()::bind);
        return context.getComponent(scheme).createEndpoint(scheme + ":" + name, new LinkedHashMap<>(options));
    }
}
