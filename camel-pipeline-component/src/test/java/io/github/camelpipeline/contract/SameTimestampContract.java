package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.testing.Engine;
import java.sql.Connection;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An open transaction whose rows have the same timestamp as committed ones, since the clock had not ticked yet. */
@Tag("late-commits")
abstract class SameTimestampContract extends DatabaseTestSupport {
    private static final String NOON = "'2024-01-01 12:00:00'";
    private static final String INSERT_AND_UPDATE =
            "INSERT INTO t VALUES (3, 'late', " + NOON + "); UPDATE t SET at = '2024-01-01 12:00:02' WHERE id = 1";

    SameTimestampContract(Engine engine) {
        super(engine);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "PRIMARY KEY|" + INSERT_AND_UPDATE,
                "NOT NULL|" + INSERT_AND_UPDATE,
                "PRIMARY KEY|UPDATE t SET v = 'late' WHERE id = 1"
            })
    void anOpenChangeThatLeavesTheCursorsValuesAsTheyWereArrives(String key, String changes) throws Exception {
        assumeTrue(Set.of(Engine.POSTGRESQL, Engine.MARIADB, Engine.H2, Engine.SQLITE)
                .contains(engine));
        source.execute(
                "CREATE TABLE t (id INT " + key + ", v VARCHAR(9), at " + engine.dateTime() + ")",
                "INSERT INTO t VALUES (1, 'a', " + NOON + "), (2, 'b', " + NOON + ")");
        target.execute("CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(9), at " + engine.dateTime() + ")");
        try (Connection slow = source.connect()) {
            slow.setAutoCommit(false);
            for (String change : changes.split(";", -1)) {
                slow.createStatement().execute(change);
            }
            routes(r -> r.from(fromT("incrementalColumn=at&settleDelay=0s"))
                    .routeId("copy")
                    .to(toT("operation=upsert")));
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> reader("copy").heldBack().toMillis() > 0
                            || reader("copy").completion().toCompletableFuture().isDone());
            slow.commit();
        }
        finish("copy");

        assertThat(target.count("t WHERE v = 'late'")).isOne();
    }
}
