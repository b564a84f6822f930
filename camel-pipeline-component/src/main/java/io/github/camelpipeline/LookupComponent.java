package io.github.camelpipeline;

import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.util.PropertiesHelper;

/** Adds to rows the values that their keys find. */
@Component("pipeline-lookup")
public class LookupComponent extends DefaultComponent {
    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        LookupEndpoint endpoint = new LookupEndpoint(uri, this, remaining);
        endpoint.getLookupOptions().setRename(PropertiesHelper.extractProperties(parameters, "rename."));
        endpoint.getLookupOptions().setDefaults(PropertiesHelper.extractProperties(parameters, "default."));
        setProperties(endpoint, parameters);
        return endpoint;
    }
}
