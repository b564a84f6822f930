package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.PipelineTransaction;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

abstract class LookupContract extends DatabaseTestSupport {
    LookupContract(Engine engine) {
        super(engine);
    }

    @Test
    void compositeKeysMatchAcrossTypesAndTwoMatchesAreABadRow() throws Exception {
        source.execute(
                "CREATE TABLE p (a DECIMAL(5, 2), b VARCHAR(5), v INTEGER)",
                "INSERT INTO p VALUES (1, 'x', 10), (2, 'y', 20), (1, 'y', 30), (1, 'y', 31)");
        List<Map<String, Object>> rows = List.of(
                row("a", 1, "b", "x"),
                row("a", 2L, "b", "x"),
                row("a", 1, "b", "y"),
                row("a", "2", "b", "y"),
                row("a", "no", "b", "y"));
        routes(r -> {
            r.onException(RowException.class).handled(true).to("mock:bad");
            r.from("direct:ask").to("pipeline-lookup:p?dataSource=#source&key=a,b&rename.v=v");
            r.from("direct:whole").to("pipeline-lookup:p?dataSource=#source&key=a,b&rename.v=v&preload=true");
        });

        for (String start : List.of("direct:ask", "direct:whole")) {
            assertThat(send(start, rows).getBody(Rows.class).stream().map(row -> String.valueOf(row.get("v"))))
                    .containsExactly("10", "null", "20", "null");
        }
        assertThat(getMockEndpoint("mock:bad").getReceivedCounter()).isEqualTo(2);
    }

    @Test
    void textMatchesAsTheDatabaseComparesIt() throws Exception {
        source.execute("CREATE TABLE p (k VARCHAR(5), v VARCHAR(5))", "INSERT INTO p VALUES ('ab', 'found')");

        Rows rows = send("pipeline-lookup:p?dataSource=#source&key=k&rename.v=v&onMiss=drop", row("k", "AB"))
                .getBody(Rows.class);

        assertThat(rows).hasSize(source.query("SELECT v FROM p WHERE k = 'AB'").size());
    }

    @Test
    void aLookupSeesItsTransactionAndForgetsItAfterARollback() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(5))");
        routes(r -> {
            r.from("direct:find")
                    .to("pipeline-lookup:t?dataSource=#target&key=id&rename.v=found&onMiss=drop")
                    .to("mock:found");
            r.from("direct:in")
                    .policy(PipelineTransaction.NAME)
                    .to(toT(""))
                    .to("direct:find")
                    .throwException(new IllegalStateException("undo"));
        });

        assertThat(failureOf(() -> send("direct:in", row("id", 1, "v", "new")))).contains("undo");
        send("direct:find", row("id", 1));

        assertThat(getMockEndpoint("mock:found").getExchanges())
                .extracting(
                        exchange -> exchange.getMessage().getBody(Rows.class).size())
                .containsExactly(1, 0);
    }
}
