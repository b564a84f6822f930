package io.github.camelpipeline.benchmark;

import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.PipelineReader;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.ScheduledPollConsumer;

/** Times the polls of readers that have caught up, on a small table and on a large one. */
final class IdlePollScenario implements Scenario {
    private static final int POLLS = 1000;
    private static final long FEW = 1000;
    private static final List<String> CURSORS = List.of("id", "created");

    /** A route's consumer, which polls only when it is told to, and the milliseconds per poll of each run. */
    private record Poller(String cursor, long rows, ScheduledPollConsumer consumer, List<Double> millis) {
        double time() {
            long start = System.nanoTime();
            for (int poll = 0; poll < POLLS; poll++) {
                poll();
            }
            return (System.nanoTime() - start) / 1e6 / POLLS;
        }

        long poll() {
            consumer.run();
            return ((PipelineReader) consumer).rowsCommitted();
        }
    }

    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        try (Server server = new PostgresServer()) {
            run(server, settings);
        }
    }

    private static void run(Server server, Settings settings) throws Exception {
        long many = 10 * settings.rows();
        fill(server, "few", FEW);
        fill(server, "many", many);
        server.checkpoint();
        List<Poller> pollers = new ArrayList<>();
        try (CamelContext context = new DefaultCamelContext()) {
            context.start();
            for (String cursor : CURSORS) {
                pollers.add(start(context, server, "few", FEW, cursor));
                pollers.add(start(context, server, "many", many, cursor));
            }
            pollers.forEach(Poller::time);
            for (int run = 0; run < settings.runs(); run++) {
                pollers.forEach(poller -> poller.millis().add(poller.time()));
            }
            requireAwake(server, pollers);
        }
        print(server, pollers);
    }

    private static void fill(Server server, String table, long rows) throws SQLException {
        System.err.println("Filling " + table + " with " + rows + " rows");
        server.execute(
                "source",
                "CREATE TABLE " + table + " AS SELECT n AS id, "
                        + server.plus("TIMESTAMPTZ '2024-01-01 00:00Z'", "n", "MILLISECOND") + " AS created FROM "
                        + server.numbers(rows),
                "ALTER TABLE " + table + " ADD PRIMARY KEY (id)",
                "CREATE INDEX ON " + table + " (created)",
                server.analyze(table));
    }

    private static Poller start(CamelContext context, Server server, String table, long rows, String cursor)
            throws Exception {
        String id = table + "-" + cursor;
        String from =
                "pipeline:%s?url=RAW(%s)&incrementalColumn=%s&startAt=now&checkpointUrl=RAW(%s)&repeatInterval=1h&startScheduler=false"
                        .formatted(table, server.url("source"), cursor, server.url("target"));
        RouteBuilder.addRoutes(context, r -> r.from(from).routeId(id).process(exchange -> {}));
        return new Poller(
                cursor, rows, (ScheduledPollConsumer) context.getRoute(id).getConsumer(), new ArrayList<>());
    }

    /** A poll that failed or looked at nothing would be quick too. */
    private static void requireAwake(Server server, List<Poller> pollers) throws SQLException {
        for (String table : List.of("few", "many")) {
            server.execute("source", "INSERT INTO " + table + " SELECT MAX(id) + 1, now() FROM " + table);
        }
        for (Poller poller : pollers) {
            await().atMost(Duration.ofMinutes(1)).until(poller::poll, delivered -> delivered == 1);
        }
    }

    private static void print(Server server, List<Poller> pollers) throws SQLException {
        Results.line(
                "%n### %s, idle polls%n%n| Cursor | Rows | Milliseconds per poll |%n|---|--:|--:|", server.version());
        for (Poller poller : pollers) {
            Results.line("| %s | %,d | %.3f |", poller.cursor(), poller.rows(), Results.median(poller.millis()));
        }
        Results.line("%n| Target | Measured | Met |%n|---|--:|---|");
        for (int i = 0; i < pollers.size(); i += 2) {
            Poller large = pollers.get(i + 1);
            double ratio = Results.median(large.millis())
                    / Results.median(pollers.get(i).millis());
            Results.target(
                    "By %s, %d rows: at most 2x the time of %d rows".formatted(large.cursor(), large.rows(), FEW),
                    ratio,
                    ratio <= 2);
        }
    }
}
