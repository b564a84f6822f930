package io.github.camelpipeline.patterns;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.testing.Engine;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

/** Camel drops a part of what it knows of a route when the context has started. */
class RoutesAddedBeforeStartTest extends PatternTestSupport {
    RoutesAddedBeforeStartTest() {
        super(Engine.H2);
    }

    @Test
    void aRouteOfOneDoTryStillHasItsErrorHandler() throws Exception {
        spoilTwoRows();
        try (CamelContext fresh = new DefaultCamelContext()) {
            fresh.getRegistry().bind("source", source.dataSource());
            fresh.getRegistry().bind("target", target.dataSource());
            RouteBuilder.addRoutes(fresh, r -> {
                letters(r);
                read(r).to("direct:guarded");
                r.from("direct:guarded")
                        .doTry()
                        .to(A)
                        .doCatch(ArithmeticException.class)
                        .log("never");
            });
            fresh.start();

            ((PipelineReader) fresh.getRoute("copy").getConsumer())
                    .completion()
                    .toCompletableFuture()
                    .get(1, TimeUnit.MINUTES);
        }

        assertThat(ids("a")).isEqualTo(allBut(150, 420));
        assertThat(letterCount()).isEqualTo(2);
    }
}
