package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.RowException;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A bad row costs one row, whichever pattern calls the sink. */
class SinkInPatternsTest extends StoreTestSupport {
    private static final String OTHER = "mock:other";

    /** The sink finds the fault of row 7 itself, and only the server finds that of row 25. */
    @BeforeEach
    void createRows() {
        source.execute(
                "CREATE TABLE t (id INT PRIMARY KEY, user_type VARCHAR(9) DEFAULT 'user', user_id VARCHAR(9),"
                        + " relation VARCHAR(9) DEFAULT 'reader', object_type VARCHAR(9) DEFAULT 'document',"
                        + " object_id INT DEFAULT 1)",
                "INSERT INTO t (id, user_id) SELECT x, x FROM SYSTEM_RANGE(1, 40)",
                "UPDATE t SET user_id = 'a b' WHERE id = 7",
                "UPDATE t SET relation = 'unknown' WHERE id = 25");
    }

    static Stream<Named<BiConsumer<RouteDefinition, String>>> patterns() {
        return Stream.of(
                Named.of("multicast", (route, sink) -> route.multicast().to(sink, OTHER)),
                Named.of("parallel multicast", (route, sink) -> route.multicast()
                        .parallelProcessing()
                        .stopOnException()
                        .to(sink, OTHER)),
                Named.of("parallel split into batches", (route, sink) -> route.split(RowBatches.of(3), new RowBatches())
                        .parallelProcessing()
                        .to(sink)),
                Named.of(
                        "parallel split into rows",
                        (route, sink) ->
                                route.split().body().parallelProcessing().to(sink)),
                Named.of("sub-route", (route, sink) -> route.to("direct:handled")),
                Named.of("sub-route without a handler", (route, sink) -> route.to("direct:bare")),
                Named.of("nested", (route, sink) -> route.split(RowBatches.of(3), new RowBatches())
                        .parallelProcessing()
                        .multicast()
                        .to("direct:bare", OTHER)));
    }

    @ParameterizedTest
    @MethodSource("patterns")
    void eachBadRowIsOneLetterAndTheOthersLand(BiConsumer<RouteDefinition, String> pattern) throws Exception {
        runOnce(r -> {
            r.onException(RowException.class).handled(true).to("pipeline-dead-letter:tuples?dataSource=#target");
            r.from("direct:handled").to(fga(""));
            r.from("direct:bare").errorHandler(r.noErrorHandler()).to(fga(""));
            pattern.accept(r.from(fromT("incrementalColumn=id&batchSize=20")).routeId("copy"), fga(""));
        });

        List<String> good = IntStream.rangeClosed(1, 40)
                .filter(id -> id != 7 && id != 25)
                .mapToObj(id -> "user:" + id + " reader document:1")
                .toList();
        assertThat(stored()).containsExactlyInAnyOrderElementsOf(good);
        assertThat(target.query("SELECT * FROM pipeline_dead_letter"))
                .satisfiesExactlyInAnyOrder(
                        letter -> assertThat(letter).contains("\"a b\""),
                        letter -> assertThat(letter).contains("\"unknown\""));
    }
}
