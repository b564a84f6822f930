package io.github.camelpipeline.benchmark;

import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.process.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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

    static Contestant.Work runRoute(Copy copy, Consumer<RouteBuilder> errorHandling, String... steps) {
        String from = "pipeline:%s?url=RAW(%s)&incrementalColumn=id&batchSize=%d&checkpointUrl=RAW(%s)"
                .formatted(copy.table(), copy.sourceUrl(), Settings.BATCH, copy.targetUrl());
        String to = "pipeline:%s?url=RAW(%s)".formatted(copy.table(), copy.targetUrl())
                + (copy.upsert() ? "&operation=upsert" : "");
        return () -> {
            try (CamelContext context = new DefaultCamelContext()) {
                RouteBuilder.addRoutes(context, r -> {
                    errorHandling.accept(r);
                    r.from(from).routeId("copy").to(steps).to(to);
                });
                context.start();
                PipelineReader reader =
                        (PipelineReader) context.getRoute("copy").getConsumer();
                reader.completion().toCompletableFuture().get();
            }
        };
    }

    /** The {@code copy} command in a new JVM, whose start is part of the time. */
    static Contestant command(String name, Copy copy, List<String> jvmOptions, String... options) {
        List<String> arguments =
                new ArrayList<>(List.of("copy", copy.sourceUrl(), copy.targetUrl(), "--table", copy.table()));
        arguments.addAll(List.of(options));
        return new Contestant(name, "", copy, () -> {
            Path folder = Files.createDirectories(Path.of("target", "benchmark"));
            try (Cli cli = Cli.start(folder, jvmOptions, arguments.toArray(String[]::new))) {
                cli.awaitSuccess(Duration.ofHours(1));
            }
        });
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
