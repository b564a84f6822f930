package io.github.camelpipeline.steps;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.dsl.StepBuilder;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.camel.Exchange;

/** Runs steps in a route that skips bad rows, and keeps their failures. */
abstract class StepTestSupport extends DatabaseTestSupport {
    final List<RowException> bad = new CopyOnWriteArrayList<>();

    private int routes;

    StepTestSupport() {
        super(Engine.H2);
    }

    /** Adds a route through the endpoint, and returns where it starts. */
    String through(Object step) throws Exception {
        String start = "direct:in" + routes++;
        routes(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .process(exchange -> bad.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, RowException.class)));
            r.from(start)
                    .to(step instanceof StepBuilder<?> builder ? builder.in(r) : context.getEndpoint((String) step));
        });
        return start;
    }

    Rows run(Object step, Object body) throws Exception {
        return send(through(step), body).getBody(Rows.class);
    }

    static List<Object> column(Rows rows, String name) {
        return rows.stream().map(row -> row.get(name)).toList();
    }

    static Rows numbered(int count) {
        return Rows.of(IntStream.range(0, count).mapToObj(n -> row("n", n)).toList());
    }

    /** An insert, and a delete that has only its key. */
    static Rows insertAndDelete() {
        return Rows.of(List.of(row("id", " 1", "v", "5"), row("id", " 2")))
                .withKinds(List.of(RowKind.INSERT, RowKind.DELETE));
    }
}
