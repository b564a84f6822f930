package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.Events;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** More bad rows in one file than wait in memory for its commit. */
class ManyBadRowsTest extends DatabaseTestSupport {
    private static final int ROWS = 600;

    ManyBadRowsTest() {
        super(Engine.H2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachIsAnnouncedOnceAndInOrder(boolean kept) throws Exception {
        target.execute("CREATE TABLE t (id INT, note VARCHAR)");
        Events events = Events.of(context);
        routes(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .to(kept ? "pipeline-dead-letter:t?dataSource=#target" : "log:bad?level=OFF");
            r.from("direct:in").to(toT("batchSize=100&maxRejectRatio=1"));
        });
        List<String> ids = IntStream.range(0, ROWS).mapToObj(id -> "x" + id).toList();

        send(
                "direct:in",
                "id,note\n"
                        + ids.stream()
                                .map(id -> id + "," + "ä".repeat(10_000) + "\n")
                                .collect(Collectors.joining()));

        Stream<Object> announced = kept
                ? events.all(PipelineEvent.RowDeadLettered.class).stream()
                        .map(event ->
                                event.getDeadLetter().row().origin().values().get("id"))
                : events.all(PipelineEvent.RowSkipped.class).stream()
                        .map(event -> event.getFailure().getValue());
        assertThat(announced).containsExactlyElementsOf(ids);
    }
}
