package io.github.camelpipeline;

import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.util.PropertiesHelper;

/** Applies a function or expressions to each row. */
@Component("pipeline-transform")
public class TransformComponent extends DefaultComponent {
    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        TransformEndpoint endpoint = new TransformEndpoint(uri, this, remaining);
        endpoint.setSet(PropertiesHelper.extractProperties(parameters, "set."));
        endpoint.setRename(PropertiesHelper.extractProperties(parameters, "rename."));
        setProperties(endpoint, parameters);
        return endpoint;
    }
}
