package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.testing.Engine;
import org.junit.jupiter.api.Test;

/** The ways in which SQLite alone can keep rows from a reader. */
class SqliteReaderTest extends DatabaseTestSupport {
    SqliteReaderTest() {
        super(Engine.SQLITE);
    }

    @Test
    void aReadOnlyConnectionWarnsThatItCannotSeeTheWriter() throws Exception {
        source.execute("CREATE TABLE t (id INTEGER, at DATETIME)", "INSERT INTO t VALUES (1, '2024-01-01 12:00:00')");
        target.execute("CREATE TABLE t (id INTEGER, at DATETIME)");
        String readOnly = source.url().replaceFirst("jdbc:sqlite:([^?]*).*", "jdbc:sqlite:file:$1?mode=ro");

        runOnce(r -> r.from("pipeline:t?url=RAW(" + readOnly + ")&checkpointDataSource=#target&incrementalColumn=at")
                .routeId("copy")
                .to(toT("")));

        assertThat(targetIds()).containsExactly(1L);
        assertThat(log.text()).containsOnlyOnce("cannot see SQLite's writer");
    }
}
