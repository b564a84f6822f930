package io.github.camelpipeline.internal.database.generic;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.EmbeddedContract;
import io.github.camelpipeline.rows.ValueType;
import io.github.camelpipeline.testing.Engine;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import org.junit.jupiter.api.Test;

class GenericDialectTest extends EmbeddedContract {
    @Override
    protected Engine engine() {
        return Engine.HSQLDB;
    }

    @Override
    protected List<Sample> samples() {
        return standardSamples(sample("BIT(1)", "B'1'", "B'0'"), sample("BIT(4)", "B'1010'", "B'0001'"));
    }

    @Override
    protected String asText(Sample sample) {
        return sample.type().equals("BLOB") ? "CAST(v AS VARBINARY(9))" : "v";
    }

    @Test
    void readsOldDatesAsTheDatabaseShowsThem() throws SQLException {
        test.execute(
                "CREATE TABLE t (d DATE, ts TIMESTAMP)", "INSERT INTO t VALUES ('1500-06-01', '1000-01-01 10:00:00')");

        assertThat(read("t").get(0).values())
                .containsExactly(LocalDate.of(1500, 6, 1), LocalDateTime.of(1000, 1, 1, 10, 0));
    }

    @Test
    void describesTheFractionOfASecond() throws SQLException {
        test.execute("CREATE TABLE t (a TIMESTAMP(9), b TIME(3))");

        assertThat(table("t").columns().get(0).scale()).isIn(9, -1);
        assertThat(table("t").columns().get(1).scale()).isIn(3, -1);
    }

    @Test
    void carriesTimesWithoutJavaTime() throws SQLException {
        test.execute("CREATE TABLE t (d DATE, t TIME(3), ts TIMESTAMP(9))");
        List<Object> values = List.of(
                LocalDate.of(2024, 2, 29),
                LocalTime.of(23, 59, 58),
                LocalDateTime.of(2024, 3, 10, 2, 30, 0, 123_456_789));
        try (Connection connection = test.connect();
                PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?)");
                Statement select = connection.createStatement()) {
            for (int place = 0; place < values.size(); place++) {
                assertThat(JdbcTimes.bind(insert, place + 1, values.get(place))).isTrue();
            }
            insert.execute();

            ResultSet found = select.executeQuery("SELECT * FROM t");
            assertThat(found.next()).isTrue();
            for (int place = 0; place < values.size(); place++) {
                assertThat(JdbcTimes.get(found, place + 1, ValueType.of(values.get(place))))
                        .isEqualTo(values.get(place));
            }
        }
        assertThat(read("t").get(0).values()).containsExactlyElementsOf(values);
    }
}
