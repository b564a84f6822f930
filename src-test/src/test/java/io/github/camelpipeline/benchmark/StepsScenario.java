package io.github.camelpipeline.benchmark;

import io.github.camelpipeline.dsl.Steps;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** What the row steps cost in a copy, against a split in memory, and on several threads. */
record StepsScenario(boolean inMemory) implements Scenario {
    private static final String CLEANSE =
            "pipeline-cleanse:tidy?column.customer=trim,toLower&column.product=truncate(80)&column.amount=round(2)";
    private static final String CONVERT = "pipeline-convert:types?column.quantity=long";
    private static final String LOOKUP = "pipeline-lookup:rates?key=quantity&";
    private static final int SLOW_ROWS = 4000;

    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        if (inMemory) {
            memory(settings);
            return;
        }
        Server server = servers.postgres();
        Copy copy = servers.orders(server, settings.rows());
        server.execute(
                "source",
                "CREATE TABLE IF NOT EXISTS rates AS SELECT n::int AS quantity, n * 2 AS rate FROM generate_series(0, 99) n");
        Contestant plain = Contestants.route(copy);
        Contestant steps = new Contestant(
                "with steps",
                "",
                copy,
                Contestants.runRoute(
                        copy,
                        r -> {},
                        CLEANSE,
                        CONVERT,
                        LOOKUP + "onMiss=fail&url=RAW(" + copy.sourceUrl() + ")",
                        "pipeline-transform:shape?drop=rate"));
        Results results = Race.afterWarmUp(List.of(plain, steps), settings);
        results.print("Steps in a copy on " + server.version() + ", " + settings.rows() + " rows");
        results.printTimeLimit(steps.name(), plain.name(), 1.25);
    }

    private static void memory(Settings settings) throws Exception {
        Map<Long, Long> rates = LongStream.range(0, 100).boxed().collect(Collectors.toMap(n -> n, n -> 2 * n));
        LongAdder sum = new LongAdder();
        Processor sink = exchange -> exchange.getMessage()
                .getBody(Rows.class)
                .forEach(row -> sum.add((Long) row.get("rate") + ((String) row.get("customer")).length()));
        try (CamelContext context = new DefaultCamelContext()) {
            context.getRegistry().bind("rates", rates);
            String[] steps = {CLEANSE, CONVERT, LOOKUP + "map=#rates&into=rate"};
            RouteBuilder.addRoutes(context, r -> {
                r.from("direct:batch").to(steps).process(sink);
                r.from("direct:split").split(r.body()).to(steps).process(sink);
                r.from("direct:java")
                        .split(r.body())
                        .process(exchange ->
                                sum.add(byHand((Row) exchange.getMessage().getBody(), rates)));
                for (int threads : new int[] {1, 8}) {
                    r.from("direct:wait" + threads)
                            .to(Steps.transform("wait")
                                    .parallelism(threads)
                                    .function(StepsScenario::waitAMillisecond)
                                    .in(r))
                            .to(steps)
                            .process(sink);
                }
            });
            context.start();
            ProducerTemplate template = context.createProducerTemplate();
            Map<String, List<Double>> times = new LinkedHashMap<>();
            for (int run = 0; run <= settings.runs(); run++) {
                for (String route : List.of("batch", "split", "java", "wait1", "wait8")) {
                    double seconds = time(template, route, route.startsWith("wait") ? SLOW_ROWS : settings.rows(), sum);
                    if (run > 0) {
                        times.computeIfAbsent(route, unused -> new ArrayList<>())
                                .add(seconds);
                    }
                }
            }
            Results.line("%n### Steps in memory, %d rows%n%n| Route | Seconds |%n|---|--:|", settings.rows());
            times.forEach((route, seconds) -> Results.line("| %s | %.2f |", route, Results.median(seconds)));
            Results.line("%n| Target | Measured | Met |%n|---|--:|---|");
            target("at least 10x the speed of the same steps in a split", times.get("split"), times.get("batch"), 10);
            target(
                    "at least 10x the speed of one Java processor in a split",
                    times.get("java"),
                    times.get("batch"),
                    10);
            target("parallelism=8 at least 6x the speed of 1", times.get("wait1"), times.get("wait8"), 6);
        }
    }

    private static void target(String text, List<Double> peer, List<Double> ours, double least) {
        double ratio = Results.median(peer) / Results.median(ours);
        Results.target(text, ratio, ratio >= least);
    }

    private static double time(ProducerTemplate template, String route, long rows, LongAdder sum) {
        List<Column> columns = Stream.of(Copy.ORDER_COLUMNS.split(", "))
                .map(name -> new Column(name, ValueType.OTHER))
                .toList();
        long nanos = 0;
        long expected = 0;
        for (long first = 1; first <= rows; first += Settings.BATCH) {
            RowsBuilder batch = Rows.builder(columns);
            for (long n = first; n < first + Settings.BATCH && n <= rows; n++) {
                Object[] row = SqlServerScenario.row(n);
                expected += 2 * (n % 100) + ((String) row[2]).length();
                row[2] = " " + ((String) row[2]).toUpperCase(Locale.ROOT);
                batch.add(row);
            }
            long start = System.nanoTime();
            template.sendBody("direct:" + route, batch.build());
            nanos += System.nanoTime() - start;
        }
        if (sum.sumThenReset() != expected) {
            throw new IllegalStateException("Route " + route + " gave other values");
        }
        return nanos / 1e9;
    }

    private static long byHand(Row given, Map<Long, Long> rates) {
        Map<String, Object> row = new HashMap<>(given);
        row.compute("customer", (name, text) -> ((String) text).strip().toLowerCase(Locale.ROOT));
        row.compute("product", (name, text) -> ((String) text).substring(0, Math.min(80, ((String) text).length())));
        row.compute("amount", (name, number) -> ((BigDecimal) number).setScale(2, RoundingMode.HALF_UP));
        row.compute("quantity", (name, number) -> ((Integer) number).longValue());
        row.put("rate", rates.get(row.get("quantity")));
        return (Long) row.get("rate") + ((String) row.get("customer")).length();
    }

    private static Object waitAMillisecond(Map<String, Object> row) {
        java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
        return row;
    }
}
