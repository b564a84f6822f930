package io.github.camelpipeline;

import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.util.PropertiesHelper;

/** Tidies the values of rows. */
@Component("pipeline-cleanse")
public class CleanseComponent extends DefaultComponent {
    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        CleanseEndpoint endpoint = new CleanseEndpoint(uri, this, remaining);
        endpoint.setColumn(PropertiesHelper.extractProperties(parameters, "column."));
        setProperties(endpoint, parameters);
        return endpoint;
    }
}
