package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.testing.Engine;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Values that a column takes, but does not store exactly. */
abstract class RoundingContract extends DatabaseTestSupport {
    RoundingContract(Engine engine) {
        super(engine);
    }

    @Test
    void storesLostDigitsAsInsertWouldAndWarnsOnce() throws Exception {
        assumeTrue(engine != Engine.SQLITE, "SQLite keeps every digit");
        target.execute("CREATE TABLE t (id INTEGER, n NUMERIC(10, 2))");

        write("", List.of(row("id", 1, "n", new BigDecimal("7.2500"))));
        assertThat(log.text()).doesNotContain("refuseRounding");
        write("", List.of(row("id", 2, "n", new BigDecimal("0.0049"))));
        write("", List.of(row("id", 3, "n", "1.006")));

        assertThat(target.query("SELECT CAST(n * 100 AS INTEGER) FROM t ORDER BY id"
                        .replace("INTEGER", engine == Engine.MARIADB ? "SIGNED" : "INTEGER")))
                .containsExactly("725", "0", "101");
        assertThat(log.text()).containsOnlyOnce("refuseRounding=true");
    }

    @Test
    void refusesLostDigitsIfToldTo() throws Exception {
        target.execute("CREATE TABLE t (n NUMERIC(10, 2), d DOUBLE PRECISION, s "
                + engine.dateTime().replace("6", "3") + ")");
        LocalDateTime noon = LocalDateTime.of(2024, 1, 1, 12, 0);

        write("refuseRounding=true", row("n", "1.2000", "d", "0.10000000000000001", "s", noon.withNano(5_000_000)));
        assertThat(failureOf(() -> write("refuseRounding=true", row("d", (1L << 53) + 1))))
                .contains("would not store the value exactly");
        if (engine != Engine.SQLITE) {
            assertThat(failureOf(() -> write("refuseRounding=true", row("n", "0.0049"))))
                    .contains("refuserounding");
            assertThat(failureOf(() -> write("refuseRounding=true", row("s", noon.withNano(5_001_000)))))
                    .contains("refuserounding");
        }
        assertThat(target.count("t")).isOne();
    }
}
