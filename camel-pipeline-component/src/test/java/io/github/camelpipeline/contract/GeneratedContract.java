package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.PipelineColumn;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("generated")
abstract class GeneratedContract extends DatabaseTestSupport {
    static final class Item {
        @PipelineColumn("id")
        public Integer number;

        public int n;
        public String v;
        private long twice;

        Item(int n) {
            this.n = n;
        }

        public long getTwice() {
            return twice;
        }

        public void setTwice(long twice) {
            this.twice = twice;
        }
    }

    GeneratedContract(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTable() {
        String identity = engine == Engine.POSTGRESQL || engine == Engine.H2
                ? engine.identityKey().replace("BY DEFAULT", "ALWAYS")
                : engine.identityKey();
        String kept = engine == Engine.H2 || engine == Engine.HSQLDB ? "" : " STORED";
        target.execute("CREATE TABLE t (id " + identity
                + ", n INTEGER CHECK (n <> 13), v VARCHAR(9) DEFAULT 'none', twice "
                + (engine == Engine.SQLSERVER ? "AS (n * 2)" : "INTEGER GENERATED ALWAYS AS (n * 2)" + kept) + ")");
    }

    @Test
    void computedAndDefaultColumnsCanBeLeftToTheDatabase() throws Exception {
        write("", row("n", 1, "twice", null));
        assertThat(log.text()).doesNotContain("generates");

        write("ignoreDefaultColumns=true", List.of(row("n", 2, "twice", 99, "v", "mine"), row("n", 3, "twice", 99)));

        assertThat(target.query("SELECT n, v, twice FROM t ORDER BY n"))
                .containsExactly("1|none|2", "2|none|4", "3|none|6");
        assertThat(log.text()).containsOnlyOnce("generates");
    }

    @Test
    void theKeyOfAnUpsertIsWrittenAndLaterIdsDoNotCollide() throws Exception {
        write("operation=upsert", row("id", 50, "n", 1));
        write("operation=upsert", List.of(row("id", 50, "n", 2), row("id", null, "n", 3)));

        assertThat(target.query("SELECT id, n FROM t ORDER BY id")).containsExactly("50|2", "51|3");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 60})
    void generatedValuesReturnToTheRightBeansEvenAroundABadOne(int count) throws Exception {
        List<Item> items = IntStream.range(12, 12 + count).mapToObj(Item::new).toList();
        routes(r -> {
            r.onException(RowException.class).handled(true).to("mock:dead");
            r.from("direct:in").to(toT("generatedColumns=id,v,twice"));
        });

        send("direct:in", items);

        assertThat(items.get(1).number).isNull();
        assertThat(items.stream()
                        .filter(item -> item.n != 13)
                        .map(item -> item.number + "|" + item.n + "|" + item.v + "|" + item.getTwice()))
                .hasSize(count - 1)
                .containsExactlyElementsOf(target.query("SELECT * FROM t ORDER BY n"));
    }

    @Test
    void generatedValuesReturnToTheRowsOfAnUpsert() throws Exception {
        write("", row("n", 1, "v", "kept"));

        Rows rows = write("operation=upsert&generatedColumns=id,v,twice", List.of(row("n", 7), row("id", 1, "n", 5)))
                .getBody(Rows.class);

        assertThat(rows)
                .extracting(row -> row.get("id") + "|" + row.get(stored("v")) + "|" + row.get(stored("twice")))
                .containsExactly("2|none|14", "1|kept|10");
    }
}
