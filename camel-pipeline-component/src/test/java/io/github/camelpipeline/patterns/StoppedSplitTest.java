package io.github.camelpipeline.patterns;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.testing.Engine;
import org.junit.jupiter.api.Test;

/** A split that stops at a part goes on with that part as its body. */
class StoppedSplitTest extends PatternTestSupport {
    StoppedSplitTest() {
        super(Engine.H2);
    }

    @Test
    void aHandledLastPartDoesNotKeepTheOthersFromLaterSteps() throws Exception {
        runOnce(r -> {
            r.onException(IllegalStateException.class).handled(true);
            r.from(R + "&onFailure=restart")
                    .routeId("copy")
                    .split(RowBatches.of(50))
                    .stopOnException()
                    .process(failOnceAt(200))
                    .to(A)
                    .end()
                    .to(B);
        });

        assertThat(ids("a")).isEqualTo(allBut());
        assertThat(ids("b")).isEqualTo(allBut());
    }
}
