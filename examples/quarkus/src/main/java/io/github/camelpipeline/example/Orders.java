package io.github.camelpipeline.example;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.routes.monitor.PipelineMetrics;
import jakarta.enterprise.context.ApplicationScoped;
import org.apache.camel.builder.RouteBuilder;

/** Copies orders between two named data sources. The figures are at /q/metrics. */
@ApplicationScoped
public class Orders extends RouteBuilder {
    @Override
    public void configure() {
        PipelineMetrics.install(getContext());

        onException(RowException.class).handled(true).to("pipeline-dead-letter:orders?dataSource=#warehouse");

        from("pipeline:orders?dataSource=#shop&incrementalColumn=id&repeatInterval=1s&checkpointDataSource=#warehouse")
                .routeId("orders")
                .to("kamelet:pipeline-cleanse-action?columns=email=trim,toLower")
                .to("pipeline:orders?dataSource=#warehouse")
                .id("write");
    }
}
