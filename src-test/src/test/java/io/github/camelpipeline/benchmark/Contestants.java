package io.github.camelpipeline.benchmark;

import io.github.camelpipeline.PipelineReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** The contestants that scenarios share. */
final class Contestants {
    private Contestants() {}

    /** A route whose checkpoint commits with the rows, on the pools that the component builds from plain URLs. */
    static Contestant route(Copy copy) {
        return new Contestant("camel-pipeline", "exactly once", copy, runRoute(copy, r -> {}));
    }

    /** The same route in a plain Camel application, whose start is part of the time. */
    static Contestant routeInNewJvm(Copy copy) {
        return new Contestant(
                "camel-pipeline", "Camel Main", copy, Processes.java(RouteMain.class, reader(copy), writer(copy)));
    }

    private static String reader(Copy copy) {
        return "pipeline:%s?url=RAW(%s)&incrementalColumn=id&checkpointUrl=RAW(%s)"
                .formatted(copy.table(), copy.sourceUrl(), copy.targetUrl());
    }

    private static String writer(Copy copy) {
        return "pipeline:%s?url=RAW(%s)".formatted(copy.table(), copy.targetUrl())
                + (copy.upsert() ? "&operation=upsert" : "");
    }

    static Contestant.Work runRoute(Copy copy, Consumer<RouteBuilder> errorHandling, String... steps) {
        return () -> {
            try (CamelContext context = new DefaultCamelContext()) {
                RouteBuilder.addRoutes(context, r -> {
                    errorHandling.accept(r);
                    r.from(reader(copy)).routeId("copy").to(steps).to(writer(copy));
                });
                context.start();
                PipelineReader reader =
                        (PipelineReader) context.getRoute("copy").getConsumer();
                reader.completion().toCompletableFuture().get();
            }
        };
    }

    /** The {@code copy} command in a new JVM, whose start is part of the time. */
    static Contestant command(String name, Copy copy, String... options) throws IOException, InterruptedException {
        List<String> arguments =
                new ArrayList<>(List.of("copy", copy.sourceUrl(), copy.targetUrl(), "--table", copy.table()));
        arguments.addAll(List.of(options));
        return new Contestant(name, "", copy, Processes.pipeline(arguments));
    }

    /** Both peers, with each of the driver settings that may be their best. */
    static List<Contestant> peers(Copy copy) {
        List<Contestant> peers = new ArrayList<>();
        for (Tuning tuning : copy.server().tunings()) {
            peers.add(CamelSqlCopy.named(copy, tuning));
            peers.add(CamelSqlCopy.positional(copy, tuning));
            peers.add(SpringBatchCopy.of(copy, tuning));
        }
        return peers;
    }
}
