package io.github.camelpipeline.routes.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.DeadLetterEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.routes.internal.FailureText;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.letters.ReplayIntoRoute;
import io.github.camelpipeline.routes.internal.letters.WaitingLetters;
import io.github.camelpipeline.rows.ValueType;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.SendDefinition;
import org.apache.camel.model.errorhandler.DeadLetterChannelDefinition;
import org.jspecify.annotations.Nullable;

/** The page's view of the dead letters of one pipeline: grouped by cause, and chosen by cause or id. */
final class LettersPanel {
    private static final int PAGE = 20;
    /** The most that are read to find their causes. */
    private static final int MOST = 5000;

    private final CamelContext context;
    private final List<Flow> flows;
    private final List<DeadLetterEndpoint> queues;

    /** A letter, and where it is. */
    private record Waiting(DeadLetterEndpoint queue, DeadLetter letter) {}

    LettersPanel(CamelContext context, List<Flow> flows, Flow flow) {
        this.context = context;
        this.flows = flows;
        Map<List<Object>, DeadLetterEndpoint> distinct = new LinkedHashMap<>();
        flow.withCalled(flows, Flow::allWithErrorPaths).stream()
                .flatMap(Flow::allWithErrorPaths)
                .filter(step -> step.isAt(Address::isDeadLetters))
                .map(step -> step.definition() instanceof SendDefinition<?> send
                        ? (send.getEndpoint() != null ? send.getEndpoint() : context.getEndpoint(send.getEndpointUri()))
                        : step.definition() instanceof RouteDefinition route
                                        && route.getErrorHandlerFactory() instanceof DeadLetterChannelDefinition channel
                                ? context.getEndpoint(channel.getDeadLetterUri())
                                : null)
                .filter(DeadLetterEndpoint.class::isInstance)
                .map(DeadLetterEndpoint.class::cast)
                .filter(queue -> queue.getFile() == null && queue.getColumn().isEmpty())
                .forEach(queue -> distinct.putIfAbsent(
                        List.of(WaitingLetters.of(queue).database(), queue.getTable(), queue.getName()), queue));
        this.queues = List.copyOf(distinct.values());
    }

    long count() throws SQLException {
        long count = 0;
        for (DeadLetterEndpoint queue : queues) {
            count += WaitingLetters.of(queue).counts().getOrDefault(queue.getName(), 0L);
        }
        return count;
    }

    /** Visits the oldest letters of each queue. They are not collected, since a letter may be large. */
    private void visit(java.util.function.Consumer<Waiting> visitor) throws IOException, SQLException {
        for (DeadLetterEndpoint queue : queues) {
            WaitingLetters.of(queue)
                    .forOldest(queue.getName(), MOST, letter -> visitor.accept(new Waiting(queue, letter)));
        }
    }

    /** The message without the row that it names, and without figures that differ from row to row. */
    private static String cause(DeadLetter letter) {
        String message = letter.fault().message();
        int at = message.indexOf(" at " + letter.target());
        String cause = at < 0 || letter.target().isEmpty() ? message : message.substring(at + " at ".length());
        return FailureText.withoutPasswords(cause).replaceAll("(?<=: )\\d+(?= )", "…");
    }

    /** All causes with their counts, and one page of the letters of one. */
    JsonNode page(String cause, String after) throws IOException, SQLException {
        Map<String, Long> causes = new TreeMap<>();
        NavigableMap<String, DeadLetter> shown = new TreeMap<>();
        visit(waiting -> {
            causes.merge(cause(waiting.letter()), 1L, Long::sum);
            if (cause(waiting.letter()).equals(cause) && waiting.letter().id().compareTo(after) > 0) {
                shown.put(waiting.letter().id(), waiting.letter());
                if (shown.size() > PAGE + 1) {
                    shown.pollLastEntry();
                }
            }
        });
        ObjectNode json = Json.MAPPER.createObjectNode().put("total", count()).put("more", shown.size() > PAGE);
        causes.forEach(json.putObject("causes")::put);
        ArrayNode letters = json.putArray("letters");
        shown.values().stream().limit(PAGE).forEach(letter -> {
            ObjectNode row = letters.addObject()
                    .put("id", letter.id())
                    .put("origin", letter.row().origin().toString())
                    .put("failedAt", letter.failedAt().toString())
                    .put("attempts", letter.attempts().size())
                    .put("reason", FailureText.withoutPasswords(letter.fault().reason()))
                    .put("column", letter.fault().column())
                    .putObject("row");
            letter.row().forEach((column, value) -> row.put(column, value == null ? null : Conversions.toText(value)));
        });
        return json;
    }

    private List<Waiting> chosen(JsonNode order) throws IOException, SQLException {
        List<Waiting> chosen = new ArrayList<>();
        visit(waiting -> {
            if (order.has("id")
                    ? waiting.letter().id().equals(order.get("id").asText())
                    : cause(waiting.letter()).equals(order.path("cause").asText())) {
                chosen.add(waiting);
            }
        });
        if (chosen.isEmpty()) {
            throw new SetupException("That dead letter does not wait any more");
        }
        return chosen;
    }

    Map<String, Long> discard(JsonNode order) throws IOException, SQLException {
        long count = 0;
        Map<DeadLetterEndpoint, List<DeadLetter>> byQueue = chosen(order).stream()
                .collect(Collectors.groupingBy(
                        Waiting::queue, Collectors.mapping(Waiting::letter, Collectors.toList())));
        for (Map.Entry<DeadLetterEndpoint, List<DeadLetter>> queue : byQueue.entrySet()) {
            count += WaitingLetters.of(queue.getKey()).discard(queue.getValue());
        }
        return Map.of("discarded", count);
    }

    /** Stores any changes first, so that a row which fails again keeps them. */
    Map<String, Long> replay(JsonNode order) throws Exception {
        List<Waiting> chosen = chosen(order);
        if (order.has("id") && !order.path("changes").isEmpty()) {
            WaitingLetters.of(chosen.get(0).queue())
                    .correct(List.of(corrected(chosen.get(0).letter(), order.get("changes"))));
        }
        for (List<Waiting> alike : chosen.stream()
                .collect(Collectors.groupingBy(waiting -> List.of(
                        waiting.queue(),
                        waiting.letter().routeId(),
                        waiting.letter().step(),
                        waiting.letter().target())))
                .values()) {
            new ReplayIntoRoute(context, flows)
                    .replay(
                            alike.get(0).queue(),
                            alike.stream().map(Waiting::letter).toList());
        }
        Set<String> ids = chosen.stream().map(waiting -> waiting.letter().id()).collect(Collectors.toSet());
        LongAdder left = new LongAdder();
        visit(waiting -> left.add(ids.contains(waiting.letter().id()) ? 1 : 0));
        return Map.of("replayed", ids.size() - left.sum(), "failedAgain", left.sum());
    }

    private static DeadLetter corrected(DeadLetter letter, JsonNode changes) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>(letter.row());
        changes.properties().forEach(change -> {
            if (!row.containsKey(change.getKey())) {
                throw new SetupException("The row has no column " + change.getKey());
            }
            Object old = row.get(change.getKey());
            String text = change.getValue().asText();
            try {
                row.put(
                        change.getKey(),
                        change.getValue().isNull()
                                ? null
                                : old == null ? text : Conversions.convert(text, ValueType.of(old)));
            } catch (BadValueException e) {
                row.put(change.getKey(), text);
            }
        });
        return letter.correctedTo(row);
    }
}
