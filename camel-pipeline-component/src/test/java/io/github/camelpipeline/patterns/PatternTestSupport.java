package io.github.camelpipeline.patterns;

import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.JoiningDataSource;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.BeforeEach;

/** Source rows 1 to 1,000, and target tables a and b without a key, so that doubles show. */
abstract class PatternTestSupport extends DatabaseTestSupport {
    static final String R = fromT("incrementalColumn=id&batchSize=100&outageDelay=5ms");
    static final String A = "pipeline:a?dataSource=#target";
    static final String B = "pipeline:b?dataSource=#target";
    static final String LETTERS = "pipeline-dead-letter:o?dataSource=#target";

    PatternTestSupport(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTables() {
        createT();
        insertRange(1, 1000);
        target.execute(
                "CREATE TABLE a (id BIGINT, v VARCHAR(20), CHECK (v <> 'bad'))",
                "CREATE TABLE b (id BIGINT, v VARCHAR(20))");
        context.getRegistry().bind("joined", new JoiningDataSource(target.dataSource()));
    }

    /** Makes table a refuse rows 150 and 420. */
    void spoilTwoRows() {
        source.execute("UPDATE t SET v = 'bad' WHERE id IN (150, 420)");
    }

    static void letters(RouteBuilder routes) {
        routes.onException(RowException.class).handled(true).to(LETTERS);
    }

    static RouteDefinition read(RouteBuilder routes) {
        return routes.from(R).routeId("copy");
    }

    List<Long> ids(String table) {
        return target.query("SELECT id FROM " + table + " ORDER BY id").stream()
                .map(Long::valueOf)
                .toList();
    }

    static List<Long> allBut(long... missing) {
        List<Long> all = new ArrayList<>(range(1, 1000));
        Arrays.stream(missing).forEach(id -> all.remove(Long.valueOf(id)));
        return all;
    }

    long letterCount() {
        return target.count("pipeline_dead_letter");
    }

    static boolean has(Exchange exchange, long id) {
        return exchange.getMessage().getBody(Rows.class).stream()
                .anyMatch(row -> ((Number) row.values().iterator().next()).longValue() == id);
    }

    /** Throws the first time that it sees a row. */
    static Processor failOnceAt(long id) {
        AtomicBoolean armed = new AtomicBoolean(true);
        return exchange -> {
            if (has(exchange, id) && armed.getAndSet(false)) {
                throw new IllegalStateException("once at " + id);
            }
        };
    }

    void awaitQuiet() {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> context.getInflightRepository().size() == 0);
    }
}
