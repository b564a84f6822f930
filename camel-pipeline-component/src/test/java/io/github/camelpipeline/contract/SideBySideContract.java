package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.Test;

/** Batches load on several connections, and the result is that of loading them one by one. */
abstract class SideBySideContract extends DatabaseTestSupport {
    private static final String READER = fromT("incrementalColumn=id&batchSize=10&connections=3&outageDelay=5ms");
    private static final String LETTERS = "pipeline-dead-letter:t?dataSource=#target";

    private final Set<String> threads = ConcurrentHashMap.newKeySet();

    SideBySideContract(Engine engine) {
        super(engine);
    }

    private static long firstId(Exchange exchange) {
        return ((Number) exchange.getMessage().getBody(Rows.class).value(0, 0)).longValue();
    }

    /** Copies so that the third batch has written before the second begins to, if it may. */
    private void copyOvertaking(boolean mayOvertake) throws Exception {
        CountDownLatch thirdBegan = new CountDownLatch(1);
        CountDownLatch thirdWrote = new CountDownLatch(1);
        runOnce(r -> {
            r.onException(RowException.class).handled(true).to(LETTERS);
            r.from(READER)
                    .routeId("copy")
                    .process(exchange -> {
                        threads.add(Thread.currentThread().getName());
                        if (firstId(exchange) == 21) {
                            thirdBegan.countDown();
                        } else if (firstId(exchange) == 11 && mayOvertake) {
                            assertThat(thirdBegan.await(1, TimeUnit.MINUTES)).isTrue();
                            // A third batch that waits for the second never gets that far.
                            thirdWrote.await(1, TimeUnit.SECONDS);
                        }
                    })
                    .to(toT(""))
                    .process(exchange -> {
                        if (firstId(exchange) == 21) {
                            thirdWrote.countDown();
                        }
                    });
        });
    }

    @Test
    void aLaterBatchLoadsEarlyButCommitsInOrder() throws Exception {
        createT();
        insertRange(1, 95);
        CountDownLatch laterWrote = new CountDownLatch(2);
        AtomicReference<List<Long>> seenMeanwhile = new AtomicReference<>();

        long rows = runOnce(r -> r.from(READER).routeId("copy").to(toT("")).process(exchange -> {
            if (firstId(exchange) > 11) {
                laterWrote.countDown();
            } else if (firstId(exchange) == 11 && laterWrote.await(1, TimeUnit.MINUTES)) {
                // Some databases would make a read of the table itself wait.
                seenMeanwhile.set(List.of(reader("copy").rowsCommitted()));
            }
        }));

        assertThat(seenMeanwhile.get()).containsExactly(10L);
        assertThat(rows).isEqualTo(95);
        assertThat(targetIds()).isEqualTo(range(1, 95));
    }

    @Test
    void laterBatchesRollBackWithOneThatFails() throws Exception {
        createT();
        insertRange(1, 95);
        CountDownLatch laterWrote = new CountDownLatch(1);

        String failure = failureOf(
                () -> runOnce(r -> r.from(READER).routeId("copy").to(toT("")).process(exchange -> {
                    if (firstId(exchange) == 31) {
                        laterWrote.countDown();
                    } else if (firstId(exchange) == 21 && laterWrote.await(1, TimeUnit.MINUTES)) {
                        throw new IllegalStateException("not the third");
                    }
                })));

        assertThat(failure).contains("not the third");
        assertThat(targetIds()).isEqualTo(range(1, 20));
        assertThat(copy("incrementalColumn=id&batchSize=10&connections=3")).isEqualTo(75);
        assertThat(targetIds()).isEqualTo(range(1, 95));
    }

    @Test
    void ofOneKeyInTwoBatchesTheEarlierRowWins() throws Exception {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))");
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(20) NOT NULL PRIMARY KEY)");
        insertRange(1, 60);
        source.execute("UPDATE t SET v = 'v15' WHERE id = 25");

        copyOvertaking(true);

        assertThat(targetIds()).hasSize(59).contains(15L).doesNotContain(25L);
        assertThat(target.count("pipeline_dead_letter")).isOne();
    }

    @Test
    void aRowFindsItsParentInAnEarlierBatchOfItsOwnTable() throws Exception {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20), parent BIGINT)");
        target.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20), parent BIGINT,"
                + " FOREIGN KEY (parent) REFERENCES t (id))");
        insertRange(1, 60);
        source.execute("UPDATE t SET parent = id - 10 WHERE id > 10");

        copyOvertaking(false);

        assertThat(targetIds()).isEqualTo(range(1, 60));
        assertThat(threads).hasSize(1);
    }

    @Test
    void aRowFindsItsParentInAnEarlierBatchOfAnotherTable() throws Exception {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20), parent BIGINT)");
        target.execute(
                "CREATE TABLE parents (id BIGINT NOT NULL PRIMARY KEY)",
                "CREATE TABLE t (id BIGINT, v VARCHAR(20), parent BIGINT, FOREIGN KEY (parent) REFERENCES parents (id))");
        insertRange(1, 60);
        source.execute("UPDATE t SET parent = id - 10 WHERE id > 10");

        runOnce(r -> {
            r.onException(RowException.class).handled(true).to(LETTERS);
            r.from(READER)
                    .routeId("copy")
                    .process(exchange -> Thread.sleep(firstId(exchange) == 11 ? 300 : 0))
                    .to("pipeline:parents?dataSource=#target&ignoreExtraColumns=true")
                    .to(toT(""));
        });

        assertThat(targetIds()).isEqualTo(range(1, 60));
    }

    @Test
    void theTargetDrawsIdsInTheOrderOfTheRows() throws Exception {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))");
        target.execute("CREATE TABLE t (drawn " + engine.identityKey() + ", id BIGINT, v VARCHAR(20))");
        insertRange(1, 60);

        copyOvertaking(false);

        assertThat(target.query("SELECT id FROM t ORDER BY drawn").stream().map(Long::valueOf))
                .containsExactlyElementsOf(range(1, 60));
        assertThat(threads).hasSize(1);
    }

    @Test
    void theLastUpsertOfAKeyWins() throws Exception {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))");
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(20) NOT NULL PRIMARY KEY)");
        insertRange(1, 30);
        source.execute("UPDATE t SET v = 'same' WHERE id IN (15, 25)");

        runOnce(r -> r.from(READER)
                .routeId("copy")
                .process(exchange -> Thread.sleep(firstId(exchange) == 11 ? 300 : 0))
                .to(toT("operation=upsert")));

        assertThat(target.query("SELECT id FROM t WHERE v = 'same'")).containsExactly("25");
    }

    @Test
    void badRowsReachTheHandlerOnceAndInOrder() throws Exception {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))");
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(20), CHECK (v <> 'bad'))");
        insertRange(1, 60);
        source.execute("UPDATE t SET v = 'bad' WHERE id IN (15, 25, 35, 55)");
        List<Long> handled = new CopyOnWriteArrayList<>();

        runOnce(r -> {
            r.onException(RowException.class).handled(true).process(exchange -> handled.add(firstId(exchange)));
            r.from(READER)
                    .routeId("copy")
                    .process(exchange -> Thread.sleep(firstId(exchange) == 11 ? 300 : 0))
                    .to(toT(""));
        });

        assertThat(handled).containsExactly(15L, 25L, 35L, 55L);
        assertThat(targetIds()).hasSize(56).doesNotHaveDuplicates();
    }

    @Test
    void aTargetApartFromTheCheckpointGetsItsBatchesOneByOne() throws Exception {
        createT();
        insertRange(1, 60);
        source.execute("CREATE TABLE twin (id BIGINT, v VARCHAR(20))");

        runOnce(r -> r.from(READER)
                .routeId("copy")
                .process(exchange -> threads.add(Thread.currentThread().getName()))
                .to("pipeline:twin?dataSource=#source"));

        assertThat(source.count("twin")).isEqualTo(60);
        assertThat(threads).hasSize(1);
    }
}
