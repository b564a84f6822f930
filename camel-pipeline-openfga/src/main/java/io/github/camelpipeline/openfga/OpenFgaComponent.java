package io.github.camelpipeline.openfga;

import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.HealthCheckComponent;

/** Writes and follows OpenFGA tuples, and turns a model into rows of permissions. */
@Component("pipeline-openfga")
public class OpenFgaComponent extends HealthCheckComponent {
    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        OpenFgaEndpoint endpoint = new OpenFgaEndpoint(uri, this, remaining);
        setProperties(endpoint, parameters);
        return endpoint;
    }
}
