package io.github.camelpipeline;

import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.HealthCheckComponent;
import org.apache.camel.util.PropertiesHelper;

/** Stores bad rows, and replays them. */
@Component("pipeline-dead-letter")
public class DeadLetterComponent extends HealthCheckComponent {
    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        DeadLetterEndpoint endpoint = new DeadLetterEndpoint(uri, this, remaining);
        endpoint.setColumn(PropertiesHelper.extractProperties(parameters, "column."));
        setProperties(endpoint, parameters);
        return endpoint;
    }
}
