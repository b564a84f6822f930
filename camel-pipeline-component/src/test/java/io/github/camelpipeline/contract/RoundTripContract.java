package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.RoundTrips;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Counts on the wire what one batch costs its target, checkpoint and commit included. */
abstract class RoundTripContract extends DatabaseTestSupport {
    private static final int BATCH = 40;
    private static final int ROWS = 12 * BATCH;

    /** These fill caches, and a driver changes its ways once a statement has run a few times. */
    private static final int FIRST_BATCHES = 8;

    /** The most round trips that a batch may take. */
    record Budget(int insert, int insertWithIdentity, int upsert) {}

    private final Budget budget;

    RoundTripContract(Engine engine, Budget budget) {
        super(engine);
        this.budget = budget;
    }

    @Test
    void insert() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT PRIMARY KEY, v VARCHAR(20))");
        assertThat(tripsOfOneBatch("")).hasSizeBetween(1, budget.insert());
    }

    @Test
    void insertWithIdentity() throws Exception {
        target.execute("CREATE TABLE t (id " + engine.identityKey() + ", v VARCHAR(20))");
        assertThat(tripsOfOneBatch("&allowIdentityInsert=true")).hasSizeBetween(1, budget.insertWithIdentity());
    }

    @Test
    void upsertWhereEverySecondRowExists() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT PRIMARY KEY, v VARCHAR(20))");
        write(
                "",
                IntStream.rangeClosed(1, ROWS / 2)
                        .mapToObj(n -> row("id", 2 * n, "v", "old"))
                        .toList());
        assertThat(tripsOfOneBatch("&operation=upsert")).hasSizeBetween(1, budget.upsert());
    }

    /** Of the cheapest batch, since a pool tests a connection that has been idle. */
    private List<String> tripsOfOneBatch(String writerOptions) throws Exception {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))");
        insertRange(1, ROWS);
        try (RoundTrips wire = new RoundTrips(target.url())) {
            String url = "RAW(" + wire.url() + ")";
            List<Integer> starts = new CopyOnWriteArrayList<>();
            runOnce(r -> r.from("pipeline:t?dataSource=#source&incrementalColumn=id&batchSize=" + BATCH
                            + "&checkpointUrl=" + url)
                    .routeId("copy")
                    .process(exchange -> starts.add(wire.trips().size()))
                    .to("pipeline:t?url=" + url + writerOptions));
            assertThat(target.query("SELECT id, v FROM t ORDER BY id"))
                    .isEqualTo(source.query("SELECT id, v FROM t ORDER BY id"));
            return IntStream.range(FIRST_BATCHES, starts.size())
                    .mapToObj(batch -> wire.trips().subList(starts.get(batch - 1), starts.get(batch)))
                    .min(Comparator.comparingInt(List::size))
                    .orElseThrow();
        }
    }
}
