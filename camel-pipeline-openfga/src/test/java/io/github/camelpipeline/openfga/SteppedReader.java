package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.Endpoint;

/** A reader that polls when the test says so, and keeps its committed rows. No row may be inserted or deleted twice. */
final class SteppedReader implements Destination {
    /** Each row as "USER_ID RELATION OBJECT_ID", with the values of its columns after object_id. */
    final Map<String, String> rows = new TreeMap<>();

    Instant watermark = Instant.EPOCH;
    Runnable beforeCommit = () -> {};
    Runnable afterCommit = () -> {};

    private final OpenFgaEndpoint endpoint;
    private final List<String> emitted = new ArrayList<>();
    private Source source;
    private Rows batch;
    private Instant batchWatermark;

    SteppedReader(Endpoint endpoint) {
        this.endpoint = (OpenFgaEndpoint) endpoint;
    }

    SteppedReader restart() {
        source = null;
        return this;
    }

    /** Returns what was committed, each row with a plus or a minus. */
    List<String> poll() throws Exception {
        emitted.clear();
        open().begin(job -> null).proceed(this);
        return List.copyOf(emitted);
    }

    Source open() throws SQLException {
        source = source == null ? endpoint.openSource("stepped") : source;
        return source;
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void deliver(Rows delivered, BatchScope scope, Map<String, Object> properties) {
        beforeCommit.run();
        batch = delivered;
        batchWatermark = (Instant) properties.getOrDefault(OpenFgaConstants.WATERMARK, watermark);
    }

    @Override
    public void committed(int count) {
        for (int row = 0; row < count; row++) {
            Map<String, Object> values = batch.get(row);
            String key = values.get("user_id") + " " + values.get("relation") + " " + values.get("object_id");
            String detail = detail(row);
            if (batch.kind(row) == RowKind.DELETE) {
                assertThat(rows.remove(key)).as("deleted %s", key).isNotNull();
                emitted.add("-" + key);
            } else {
                assertThat(rows.put(key, detail)).as("inserted %s", key).isNull();
                emitted.add(("+" + key + " " + detail).strip());
            }
        }
        watermark = batchWatermark;
        afterCommit.run();
    }

    private String detail(int row) {
        return IntStream.range(
                        batch.columnIndex("object_id") + 1, batch.columns().size())
                .mapToObj(column -> batch.value(row, column))
                .filter(Objects::nonNull)
                .map(Object::toString)
                .collect(Collectors.joining(" "));
    }
}
