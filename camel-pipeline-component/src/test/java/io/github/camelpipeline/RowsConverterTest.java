package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.rows.Rows;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowsConverterTest extends CamelTestSupport {
    record Price(long id, BigDecimal amount, LocalDate day) {}

    static final class Person {
        public int age = 3;

        public String getName() {
            return "Ada";
        }
    }

    private Rows convert(Object body) {
        return context.getTypeConverter().convertTo(Rows.class, body);
    }

    @Test
    void recordsAndBeansKeepTheirTypes() {
        Price price = new Price(1, new BigDecimal("1.10"), LocalDate.of(2024, 2, 29));

        assertThat(convert(price)).containsExactly(Map.of("id", 1L, "amount", price.amount(), "day", price.day()));
        assertThat(convert(new Price[] {price, price})).hasSize(2);
        assertThat(convert(List.of(new Person(), Map.of("age", 4))))
                .containsExactly(Map.of("name", "Ada", "age", 3), Map.of("age", 4));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[{\"n\": 0.10000000000000000000010}, {\"n\": 2}]",
                "\uFEFF{\"n\": 0.10000000000000000000010}\n{\"n\": 2}\n"
            })
    void jsonNumbersStayExact(String json) {
        byte[] bytes = json.getBytes(StandardCharsets.UTF_8);
        for (Object body : List.of(json, bytes, new ByteArrayInputStream(bytes))) {
            assertThat(convert(body))
                    .containsExactly(Map.of("n", new BigDecimal("0.10000000000000000000010")), Map.of("n", 2));
        }
    }

    @Test
    void rowsConvertToJsonText() {
        Rows rows = convert(Map.of("day", LocalDate.of(2024, 2, 29)));
        assertThat(context.getTypeConverter().convertTo(String.class, rows)).isEqualTo("[{\"day\":\"2024-02-29\"}]");
    }

    @Test
    void whatIsNoRowIsRefusedByItsPlace() {
        assertThatThrownBy(() -> convert("[{\"a\": 1},\n{oops")).hasMessageContaining("not valid JSON at line 2");
        assertThatThrownBy(() -> convert("{\"a\": 1, \"a\": 2}")).hasMessageContaining("not valid JSON");
        assertThatThrownBy(() -> convert(List.of(Map.of(), 5))).hasMessageContaining("Row 2 is a java.lang.Integer");
    }
}
