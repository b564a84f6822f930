package io.github.camelpipeline.benchmark;

import io.github.camelpipeline.PipelineReader;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/** A plain Camel application with one route, from the first argument to the second. It ends when all rows are read. */
public final class RouteMain {
    private RouteMain() {}

    public static void main(String[] uris) throws Exception {
        Main main = new Main();
        main.configure().addRoutesBuilder(new RouteBuilder() {
            @Override
            public void configure() {
                from(uris[0]).routeId("copy").to(uris[1]);
            }
        });
        main.start();
        try {
            PipelineReader reader =
                    (PipelineReader) main.getCamelContext().getRoute("copy").getConsumer();
            reader.completion().toCompletableFuture().get();
        } finally {
            main.stop();
        }
    }
}
