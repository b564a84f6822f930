package io.github.camelpipeline.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.dsl.Steps;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookupTest extends StepTestSupport {
    record Product(String name, int price) {}

    private static final List<Map<String, Object>> ORDERS =
            List.of(row("p", 1L), row("p", 99), row("p", new BigDecimal("1.0")), row("p", null));

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            onMiss=nulls         | [Laptop, null, Laptop, null]       | 0
            default.name=Unknown | [Laptop, Unknown, Laptop, Unknown] | 0
            onMiss=drop          | [Laptop, Laptop]                   | 0
            onMiss=fail          | [Laptop, Laptop]                   | 2
            """)
    void aMissIsWhatTheOptionSays(String option, String names, int failed) throws Exception {
        context.getRegistry().bind("products", Map.of(1, new Product("Laptop", 1200)));

        assertThat(column(run("pipeline-lookup:product?key=p&map=#products&" + option, ORDERS), "name"))
                .hasToString(names);
        assertThat(bad).hasSize(failed);
    }

    @Test
    void aFunctionIsAskedOnceForEachKeyUntilItsAnswerExpires() throws Exception {
        List<Integer> asked = new CopyOnWriteArrayList<>();
        Function<Integer, Object> function =
                key -> CompletableFuture.supplyAsync(() -> asked.add(key) && key == 1 ? "one" : null);
        String kept = through(
                Steps.lookup("word", "p").function(Integer.class, function).parallelism(2));
        String expiring = through(
                Steps.lookup("word", "p").function(Integer.class, function).cache(10, Duration.ZERO));

        assertThat(column(send(kept, ORDERS).getBody(Rows.class), "word")).containsExactly("one", null, "one", null);
        send(kept, ORDERS);
        assertThat(asked).containsExactlyInAnyOrder(1, 99, 99);
        send(expiring, ORDERS);
        send(expiring, ORDERS);
        assertThat(asked).filteredOn(key -> key == 1).hasSize(3);
    }

    @Test
    void aFunctionsOwnFailureIsABadRowAndALostConnectionIsAnOutage() throws Exception {
        String start = through(Steps.lookup("word", "n")
                .function(
                        Integer.class,
                        key -> key == 0
                                ? "zero"
                                : CompletableFuture.failedFuture(
                                        key == 1 ? new IllegalStateException() : new IOException("reset"))));

        assertThat(send(start, numbered(2)).getBody(Rows.class)).containsExactly(row("n", 0, "word", "zero"));
        assertThatThrownBy(() -> send(start, numbered(3))).isInstanceOf(OutageException.class);
        assertThat(bad).hasSize(1);
    }

    @Test
    void aTableIsAskedOnceABatchAndNotAgainForWhatIsCached() throws Exception {
        source.execute(
                "CREATE TABLE p (id INT PRIMARY KEY, name VARCHAR(9))",
                "INSERT INTO p SELECT x, 'p' || x FROM SYSTEM_RANGE(0, 2999)",
                "SET QUERY_STATISTICS TRUE");
        String start = through("pipeline-lookup:p?dataSource=#source&key=n");

        send(start, numbered(3000));
        Rows again = send(start, numbered(3000)).getBody(Rows.class);

        assertThat(again.get(2999)).isEqualTo(row("n", 2999, "NAME", "p2999"));
        assertThat(
                        source.query(
                                "SELECT execution_count FROM information_schema.query_statistics WHERE sql_statement LIKE 'SELECT \"ID\"%'"))
                .containsExactly("1");
    }

    @Test
    void aDatabaseThatIsGoneIsAnOutage() throws Exception {
        source.execute("CREATE TABLE p (id INT PRIMARY KEY, name VARCHAR(9))");
        org.h2.jdbcx.JdbcDataSource database = new org.h2.jdbcx.JdbcDataSource();
        database.setURL(source.url());
        String start = through(Steps.lookup("p", "n").table(database, "p"));
        try (java.net.ServerSocket closing =
                new java.net.ServerSocket(0, 1, java.net.InetAddress.getLoopbackAddress())) {
            database.setURL("jdbc:h2:tcp://127.0.0.1:" + closing.getLocalPort() + "/mem:x");
        }

        assertThatThrownBy(() -> send(start, numbered(1))).isInstanceOf(OutageException.class);
        assertThat(bad).isEmpty();
    }

    @Test
    void aColumnIsReplacedOnlyOnRequestAndADeletePassesThrough() throws Exception {
        context.getRegistry().bind("m", Map.of("5", "five"));

        assertThat(run("pipeline-lookup:word?key=v&map=#m&onMiss=fail", insertAndDelete()))
                .containsExactly(row("id", " 1", "v", "5", "word", "five"), row("id", " 2"));
        assertThat(run("pipeline-lookup:v?key=v&map=#m&rename.v=v", row("v", "5")))
                .containsExactly(row("v", "five"));
        assertThat(failureOf(() -> run("pipeline-lookup:v?key=v&map=#m", row("v", "5"))))
                .contains("rename.v");
    }
}
