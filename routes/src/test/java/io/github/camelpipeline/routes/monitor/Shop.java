package io.github.camelpipeline.routes.monitor;

import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.PipelineTransaction;
import io.github.camelpipeline.RowException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** A pipeline of five orders, of which one is no number and one is negative, in a context that has not started. */
public final class Shop implements AutoCloseable {
    public final CamelContext context = new DefaultCamelContext();
    public final String url = "jdbc:h2:mem:" + UUID.randomUUID();

    private final Connection connection = DriverManager.getConnection(url);

    public Shop() throws Exception {
        connection
                .createStatement()
                .execute(
                        "CREATE TABLE s (id INT PRIMARY KEY, v VARCHAR(40)); CREATE TABLE t (id INT, v INT CHECK (v >= 0));"
                                + " INSERT INTO s VALUES (1, '1'), (2, '<b>secret</b>'), (3, '-3'), (4, '4'), (5, '5')");
        RouteBuilder.addRoutes(context, r -> {
            r.onException(RowException.class)
                    .maximumRedeliveries(1)
                    .redeliveryDelay(0)
                    .handled(true)
                    .to("pipeline-dead-letter:orders?url=" + url);
            r.from("pipeline:s?incrementalColumn=id&repeatInterval=20ms&settleDelay=0s&url=" + url + "&checkpointUrl="
                            + url)
                    .routeId("orders")
                    .policy(PipelineTransaction.NAME)
                    .to("pipeline-convert:types?column.v=int")
                    .id("types")
                    .end()
                    .to("pipeline:t?url=" + url)
                    .id("write");
        });
    }

    /** Starts it, and waits for the first batch. */
    public void run() {
        PipelineMonitor monitor = PipelineMonitor.of(context);
        context.start();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> monitor.steps().stream().anyMatch(step -> step.count(StepFigures.Count.READ) == 5));
    }

    public List<String> loaded() throws SQLException {
        List<String> rows = new ArrayList<>();
        for (ResultSet result = connection.createStatement().executeQuery("SELECT id || '=' || v FROM t ORDER BY id");
                result.next(); ) {
            rows.add(result.getString(1));
        }
        return rows;
    }

    @Override
    public void close() throws SQLException {
        context.stop();
        connection.close();
    }
}
