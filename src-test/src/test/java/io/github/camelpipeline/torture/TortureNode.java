package io.github.camelpipeline.torture;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.Rows;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;

/** A process that runs the route. It prints "batch" at each commit, and answers each line of input with its threads and heap. */
public final class TortureNode {
    private TortureNode() {}

    /** The URLs of the source, the target and the checkpoint's database, and the number of connections. */
    public static void main(String[] urls) throws Exception {
        CamelContext context = new DefaultCamelContext();
        String target = "url=RAW(" + urls[1] + ")";
        RouteBuilder.addRoutes(context, r -> {
            r.onException(RowException.class).handled(true).to("pipeline-dead-letter:events?" + target);
            r.from(
                            "pipeline:events?incrementalColumn=id&batchSize=5&repeatInterval=10ms&outageDelay=10ms&outageMaxDelay=200ms&outageRetries=1000&url=RAW("
                                    + urls[0] + ")&checkpointUrl=RAW(" + urls[2] + ")&connections=" + urls[3])
                    .to("pipeline-cleanse:tidy?column.name=trim,toLower")
                    .to("pipeline-convert:types?column.amount=int")
                    // Upserts of keys that may repeat would keep the reader to one connection.
                    .to("pipeline:latest?operation=" + (urls[3].equals("1") ? "upsert&" : "insert&") + target)
                    .process(e -> e.getMessage()
                            .setHeader(
                                    "size",
                                    e.getMessage().getMandatoryBody(Rows.class).size()))
                    // Without a key, this table keeps what an upsert would hide.
                    .to("pipeline:journal?expression.batch=${threadName}${exchangeId}&expression.size=${header.size}&"
                            + target);
        });
        context.getManagementStrategy().addEventNotifier(new EventNotifierSupport() {
            @Override
            public void notify(CamelEvent event) {
                if (event instanceof PipelineEvent.BatchCommitted) {
                    System.out.println("batch");
                }
            }
        });
        context.start();
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        while (requests.readLine() != null) {
            System.gc();
            System.out.println(ManagementFactory.getThreadMXBean().getThreadCount() + " "
                    + (ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 10));
        }
        Runtime.getRuntime().halt(0);
    }
}
