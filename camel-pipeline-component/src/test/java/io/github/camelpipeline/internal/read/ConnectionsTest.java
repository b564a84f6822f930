package io.github.camelpipeline.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.rows.Rows;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectionsTest {
    /** A thousand rows of 5,000 characters take about ten megabytes. */
    @ParameterizedTest
    @CsvSource({"20, 1", "45, 2", "56, 3", "1000, 4"})
    void aSmallHeapGetsFewerConnections(long megabytes, int connections) {
        Rows rows = Rows.of(Collections.nCopies(1000, Map.of("text", "x".repeat(5000))));

        assertThat(Connections.countWithin(megabytes * 1_000_000, rows)).isEqualTo(connections);
    }
}
