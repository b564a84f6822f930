package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.testing.Engine;
import org.junit.jupiter.api.Test;

/** The ways in which H2 alone can keep values from a reader. */
class H2ReaderTest extends DatabaseTestSupport {
    H2ReaderTest() {
        super(Engine.H2);
    }

    @Test
    void aLinkedTableIsReadWithAWarning() throws Exception {
        target.execute(
                "CREATE TABLE far (id BIGINT PRIMARY KEY)",
                "INSERT INTO far VALUES (1), (3)",
                "CREATE TABLE t (id BIGINT)");
        source.execute("CREATE LINKED TABLE t ('', '" + target.url() + "', '', '', 'FAR')");

        copy("incrementalColumn=id");

        assertThat(targetIds()).containsExactly(1L, 3L);
        assertThat(log.text()).containsOnlyOnce("a linked table does not show its writers");
    }

    @Test
    void aTimestampIsReadBesideColumnsOfAnyType() throws Exception {
        source.execute(
                "CREATE TABLE t (id BIGINT, at TIMESTAMP, b BLOB, c CLOB, j JSON, o JAVA_OBJECT, a VARBINARY ARRAY)",
                "INSERT INTO t VALUES (1, '2024-01-01', X'ff', 'c', JSON '{}', X'ff', ARRAY[X'ff'])",
                "INSERT INTO t (id, at) VALUES (2, '2024-01-01')");
        target.execute("CREATE TABLE t (id BIGINT)");

        copy("incrementalColumn=at&columns=id&settleDelay=0s");

        assertThat(targetIds()).containsExactly(1L, 2L);
    }

    @Test
    void anInvisibleColumnIsWarnedOfUnlessAQueryReadsIt() throws Exception {
        createT();
        insert(1);
        source.execute("ALTER TABLE t ALTER COLUMN v SET INVISIBLE");

        copy("");
        copy("query=SELECT id, v FROM t");

        assertThat(log.text()).containsOnlyOnce("invisible columns [V] are left out");
        assertThat(target.query("SELECT v FROM t")).containsExactly("<null>", "v1");
    }
}
