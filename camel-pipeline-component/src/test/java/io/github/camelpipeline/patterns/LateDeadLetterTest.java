package io.github.camelpipeline.patterns;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.testing.Engine;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** A dead letter of a batch that has rolled back would be a second copy of its row, once the batch is repeated. */
class LateDeadLetterTest extends PatternTestSupport {
    LateDeadLetterTest() {
        super(Engine.H2);
    }

    @Test
    void aLetterThatIsBeingMadeDuringTheRollbackIsRefused() throws Exception {
        List<Map<String, Object>> rows = List.of(Map.of("id", 1, "v", "x"));
        CompletableFuture<Void> letterBegun = new CompletableFuture<>();
        CompletableFuture<Void> rolledBack = new CompletableFuture<>();
        Iterable<Map<String, Object>> slowRows = () -> {
            letterBegun.complete(null);
            rolledBack.join();
            return rows.iterator();
        };
        routes(r -> {
            r.from("direct:late")
                    .process(exchange -> exchange.getMessage().setBody(slowRows))
                    .to(LETTERS);
            r.from("direct:in")
                    .policy("pipelineTransaction")
                    .to(A)
                    .wireTap("direct:late")
                    .process(exchange -> letterBegun.join())
                    .throwException(new IllegalStateException("fails"));
        });

        assertThat(failureOf(() -> send("direct:in", rows))).contains("fails");
        rolledBack.complete(null);
        awaitQuiet();

        assertThat(letterCount()).isZero();
    }
}
