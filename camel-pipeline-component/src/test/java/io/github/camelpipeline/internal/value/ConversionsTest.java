package io.github.camelpipeline.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConversionsTest {
    @ParameterizedTest
    @CsvSource({
        "BOOLEAN, ' Yes ', true",
        "INTEGER, 1.00, 1",
        "LONG, 1e3, 1000",
        "DECIMAL, 1.10, 1.10",
        "DOUBLE, NaN, NaN",
        "FLOAT, 0.1, 0.1",
        "BINARY, \\x00FF, 0x00ff",
        "UUID, 0000000000000001000000000000000A, 00000000-0000-0001-0000-00000000000a",
        "DATE, 2024-02-29 00:00:00, 2024-02-29",
        "TIME, 10:00, 10:00:00",
        "TIME, 10:00+02, 08:00:00",
        "OFFSET_TIME, 10:00:00+0530, 10:00:00+05:30",
        "DATE_TIME, 2024-03-10 02:30, 2024-03-10T02:30:00",
        "DATE_TIME, 2024-01-01T01:00:00+02:00, 2023-12-31T23:00:00",
        "OFFSET_DATE_TIME, 2024-01-01, 2024-01-01T00:00:00Z",
        "OFFSET_DATE_TIME, 2024-01-01 10:00:00.5 -03:30, 2024-01-01T10:00:00.5-03:30"
    })
    void readsText(ValueType type, String text, String expected) {
        Object value = Conversions.convert(text, type);

        assertThat(value).isInstanceOf(type.javaType());
        assertThat(Conversions.toText(value)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "BOOLEAN, 2", "INTEGER, 1.5", "INTEGER, 2147483648", "LONG, 1e999999999", "DECIMAL, '1,5'", "DOUBLE, 1e400",
        "DOUBLE, 1d", "FLOAT, 1e-60", "BINARY, 0xabc", "UUID, 1-2-3-4-5", "DATE, 2023-02-29",
                "DATE, 2024-01-01T00:00:01",
        "TIME, 25:00", "DATE_TIME, 01/02/2024"
    })
    void refusesWithoutShowingTheValue(ValueType type, String text) {
        assertThatThrownBy(() -> Conversions.convert(text, type))
                .isInstanceOf(BadValueException.class)
                .hasMessageNotContaining(text);
    }

    @Test
    void convertsBetweenClasses() {
        assertThat(Conversions.convert(0.1, ValueType.DECIMAL)).isEqualTo(new BigDecimal("0.1"));
        assertThat(Conversions.convert(new BigDecimal("1.00"), ValueType.BOOLEAN))
                .isEqualTo(true);
        assertThat(Conversions.convert(-0.0, ValueType.FLOAT)).isEqualTo(-0.0f);
        assertThat(Conversions.convert("-0.0", ValueType.DOUBLE)).isEqualTo(-0.0);
        assertThat(Conversions.convert(Map.of("a", List.of(1)), ValueType.JSON)).isEqualTo("{\"a\":[1]}");
        assertThat(Conversions.convert(Instant.EPOCH, ValueType.DATE)).isEqualTo(LocalDate.EPOCH);
        assertThat(Conversions.convert(java.sql.Timestamp.valueOf("2024-06-01 03:00:00"), ValueType.DATE_TIME))
                .isEqualTo(LocalDateTime.of(2024, 6, 1, 3, 0));
    }

    @Test
    void refusesWhatHasNoSuchForm() {
        assertThatThrownBy(() -> Conversions.toText(new Object())).isInstanceOf(BadValueException.class);
        assertThatThrownBy(() -> Conversions.convert(5, ValueType.DATE)).isInstanceOf(BadValueException.class);
        assertThatThrownBy(() -> Conversions.convert(Instant.MAX, ValueType.DATE_TIME))
                .isInstanceOf(BadValueException.class);
    }
}
