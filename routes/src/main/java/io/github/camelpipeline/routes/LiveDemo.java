package io.github.camelpipeline.routes;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.routes.internal.DemoShop;
import io.github.camelpipeline.routes.internal.job.JobCounters;
import io.github.camelpipeline.routes.internal.job.StagedJob;
import java.sql.SQLException;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.slf4j.LoggerFactory;

/** A pipeline from the demo's shop that keeps getting orders, a few of them bad. */
public final class LiveDemo {
    private LiveDemo() {}

    /** The shop must have been through the rest of the demo, whose checkpoint this goes on from. */
    public static Job start(DemoShop shop) throws Exception {
        CamelContext context = new DefaultCamelContext();
        JobCounters counters = JobCounters.watch(context);
        String warehouse = "RAW(" + shop.warehouseUrl() + ")";
        RouteBuilder.addRoutes(context, routes -> {
            routes.onException(RowException.class).handled(true).to("pipeline-dead-letter:ORDERS?url=" + warehouse);
            routes.from("pipeline:orders?incrementalColumn=id&repeatInterval=1s&checkpointName=ORDERS&url=RAW("
                            + shop.shopUrl() + ")&checkpointUrl=" + warehouse)
                    .routeId("orders")
                    .routeDescription("Keep the warehouse's orders in step with the shop")
                    .to("direct:prepare")
                    .description("Prepare each order")
                    .to("pipeline:orders?url=" + warehouse)
                    .id("write")
                    .description("Store it in the warehouse");
            routes.from("direct:prepare")
                    .routeId("prepare")
                    .to("pipeline-cleanse:tidy?column.customer=trim,toLower")
                    .id("tidy")
                    .description("Tidy the customer's address")
                    .to("pipeline-transform:paying?filter=${body[cents]} != 100")
                    .id("paying")
                    .description("Leave test orders out");
        });
        context.start();
        Thread customers = new Thread(() -> order(shop), "DemoOrders");
        customers.start();
        return StagedJob.ofRunningRoutes(context, counters, () -> {
            customers.interrupt();
            context.stop();
        });
    }

    private static void order(DemoShop shop) {
        try {
            for (int second = 0; ; second++) {
                shop.addOrders(300 + (int) (200 * Math.sin(second / 4.0)), second % 15 == 0);
                Thread.sleep(1000);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (SQLException e) {
            LoggerFactory.getLogger(LiveDemo.class).warn("The shop takes no more orders: {}", e.getMessage());
        }
    }
}
