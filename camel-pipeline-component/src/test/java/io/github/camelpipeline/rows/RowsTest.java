package io.github.camelpipeline.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RowsTest {
    private static final List<Column> COLUMNS =
            List.of(new Column("id", ValueType.LONG), new Column("v", ValueType.TEXT));

    private final Rows rows = Rows.builder(COLUMNS)
            .origin("t", List.of("id"), 1)
            .add(7L, "a")
            .add(8L, null)
            .build();

    @Test
    void readsAsAListOfMaps() throws Exception {
        assertThat(rows.get(0)).isEqualTo(Map.of("id", 7L, "v", "a"));
        assertThat(new ObjectMapper().writeValueAsString(rows))
                .isEqualTo("[{\"id\":7,\"v\":\"a\"},{\"id\":8,\"v\":null}]");
    }

    @Test
    void cannotBeChanged() {
        assertThatThrownBy(() -> rows.get(0).put("v", "b")).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> rows.get(0).remove("v")).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> rows.remove(0)).isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    void aChangedRowKeepsItsKindAndItsValuesAsFirstRead() {
        Row changed = rows.withKinds(List.of(RowKind.DELETE, RowKind.UPDATE))
                .mapColumn(1, ValueType.TEXT, row -> "new")
                .select(1, 0)
                .get(1);
        Row regrouped = Rows.of(List.of(Map.of("id", 1L), changed)).get(1);

        assertThat(regrouped).containsEntry("v", "new");
        assertThat(regrouped.kind()).isEqualTo(RowKind.DELETE);
        assertThat(regrouped.origin().values()).containsEntry("v", "a");
        assertThat(regrouped.origin()).hasToString("row id=7 of t");
        assertThat(rows.value(0, 1)).isEqualTo("a");
    }

    @Test
    void columnsComeFromAllRowsAndAbsentIsNotNull() {
        Rows mixed = Rows.of(List.of(Map.of("id", 1L), Collections.singletonMap("v", null), Map.of("v", "x")));

        assertThat(mixed.columns()).isEqualTo(COLUMNS);
        assertThat(mixed.get(0)).doesNotContainKey("v");
        assertThat(mixed.get(1)).containsOnlyKeys("v").containsEntry("v", null);
    }

    @Test
    void aBuilderThatGoesOnLeavesBuiltRowsAlone() {
        RowsBuilder builder = Rows.builder(COLUMNS).add(1L, "a");
        Rows first = builder.build();
        LongStream.range(2, 2000).forEach(id -> builder.add(id, "b"));

        assertThat(first).containsExactly(Map.of("id", 1L, "v", "a"));
        assertThat(builder.build().get(1998)).containsEntry("id", 1999L);
    }
}
