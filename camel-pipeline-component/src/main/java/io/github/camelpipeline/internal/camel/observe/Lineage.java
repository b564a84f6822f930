package io.github.camelpipeline.internal.camel.observe;

import io.github.camelpipeline.internal.camel.outcome.Frame;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.support.DefaultExchange;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;

/** Sends to an endpoint what a step did to each row, as rows of their own. */
public final class Lineage {
    private static final String WITHIN = "CamelPipelineLineage";
    private static final List<Column> COLUMNS = Stream.concat(
                    Stream.of("source", "source_key", "route", "step", "outcome", "changes")
                            .map(name -> new Column(name, ValueType.TEXT)),
                    Stream.of(
                            new Column("line", ValueType.LONG), new Column("recorded_at", ValueType.OFFSET_DATE_TIME)))
            .toList();

    private final CamelContext context;
    private final Supplier<@Nullable String> endpoint;
    private @Nullable ProducerTemplate template;

    /** The supplier gives the URI that lineage goes to, or null while there is none. */
    public Lineage(CamelContext context, Supplier<@Nullable String> endpoint) {
        this.context = context;
        this.endpoint = endpoint;
    }

    private synchronized ProducerTemplate template() {
        if (template == null) {
            template = context.createProducerTemplate();
        }
        return template;
    }

    public synchronized void stop() {
        ServiceHelper.stopService(template);
    }

    /**
     * Does nothing unless the component has a lineage endpoint.
     *
     * @param places where each row of the result was in the input
     */
    public static void record(
            Exchange exchange,
            @Nullable BatchScope scope,
            String step,
            Rows input,
            Rows result,
            Supplier<int[]> places,
            Set<Integer> rejected)
            throws Exception {
        Lineage lineage = exchange.getContext().getCamelContextExtension().getContextPlugin(Lineage.class);
        String uri = lineage == null ? null : lineage.endpoint.get();
        if (lineage == null || uri == null || exchange.getProperty(WITHIN) != null || input.isEmpty()) {
            return;
        }
        Map<Integer, Row> after = new HashMap<>();
        int[] from = places.get();
        IntStream.range(0, from.length).forEach(row -> after.put(from[row], result.get(row)));
        RowsBuilder records = Rows.builder(COLUMNS);
        OffsetDateTime now = OffsetDateTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MILLIS);
        for (int row = 0; row < input.size(); row++) {
            Origin origin = input.origin(row);
            Row passed = after.get(row);
            records.add(
                    origin.source(),
                    Json.write(origin.key()),
                    ExchangeHelper.getRouteId(exchange),
                    step,
                    rejected.contains(row) ? "rejected" : passed == null ? "dropped" : "passed",
                    passed == null ? null : changes(input.get(row), passed),
                    origin.line(),
                    now);
        }
        Exchange sent = new DefaultExchange(exchange.getContext());
        sent.getMessage().setBody(records.build());
        sent.setProperty(WITHIN, true);
        Frame frame = Frame.aside(sent, exchange, scope);
        try {
            lineage.template().send(uri, sent);
        } finally {
            frame.end();
        }
        if (sent.getException() != null) {
            throw sent.getException();
        }
    }

    private static String changes(Row before, Row after) {
        Map<String, Object> changes = new LinkedHashMap<>();
        Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .forEach(column -> {
                    if (before.containsKey(column) != after.containsKey(column)
                            || !Objects.deepEquals(before.get(column), after.get(column))) {
                        Map<String, @Nullable Object> change = new LinkedHashMap<>();
                        if (before.containsKey(column)) {
                            change.put("from", before.get(column));
                        }
                        if (after.containsKey(column)) {
                            change.put("to", after.get(column));
                        }
                        changes.put(column, change);
                    }
                });
        return Json.write(changes);
    }
}
