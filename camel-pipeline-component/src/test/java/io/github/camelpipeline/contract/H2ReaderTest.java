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
