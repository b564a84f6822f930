package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.testing.Engine;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A binary COPY would take the eight bytes of a whole number for those of a floating-point one. */
class PostgreSqlAlteredTableTest extends DatabaseTestSupport {
    PostgreSqlAlteredTableTest() {
        super(Engine.POSTGRESQL);
    }

    @ParameterizedTest
    @ValueSource(strings = {"&checkpointDataSource=#target", "&checkpointDataSource=#source"})
    void waitsForAChangeOfTypeThatIsUnderWay(String checkpoint) throws Exception {
        source.execute("CREATE TABLE t (id bigint PRIMARY KEY, v bigint)", "INSERT INTO t VALUES (1, 42)");
        target.execute("CREATE TABLE t (id bigint, v bigint)");
        try (Connection other = target.connect();
                Statement alter = other.createStatement()) {
            other.setAutoCommit(false);
            routes(r -> r.from("pipeline:t?dataSource=#source&incrementalColumn=id" + checkpoint)
                    .routeId("copy")
                    .process(exchange -> alter.execute("ALTER TABLE t ALTER v TYPE float8"))
                    .to(toT("")));
            await().until(() -> !target.query("SELECT 1 FROM pg_locks WHERE relation = 't'::regclass AND NOT granted")
                    .isEmpty());
            other.commit();
            finish("copy");
        }
        assertThat(target.query("SELECT v::numeric FROM t")).isEqualTo(List.of("42"));
    }
}
