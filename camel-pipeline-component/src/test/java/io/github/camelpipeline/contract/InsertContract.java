package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.testing.Engine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("inserting")
abstract class InsertContract extends DatabaseTestSupport {
    InsertContract(Engine engine) {
        super(engine);
    }

    @Test
    void anExchangeLandsWholeOrNotAtAll() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY)");
        List<Map<String, Object>> rows =
                new ArrayList<>(range(1, 500).stream().map(id -> row("id", id)).toList());
        rows.add(row("id", 7));

        failureOf(() -> write("batchSize=200", rows));
        assertThat(targetIds()).isEmpty();

        assertThat(write("batchSize=200", rows.subList(0, 500)).getHeader(PipelineConstants.INSERTED))
                .isEqualTo(500);
        assertThat(targetIds()).isEqualTo(range(1, 500));
    }

    @Test
    void anOmittedColumnGetsItsDefaultAndAnExplicitNullDoesNot() throws Exception {
        target.execute("CREATE TABLE t (id INTEGER DEFAULT 9, n INTEGER DEFAULT 7)");

        write("", List.of(row("id", 1, "n", null), row("id", 2), row("n", 4, "id", 3), row()));

        assertThat(target.query("SELECT * FROM t ORDER BY id")).containsExactly("1|<null>", "2|7", "3|4", "9|7");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 200})
    void emptyTextNullAndTheWordNullStayApart(int copies) throws Exception {
        target.execute("CREATE TABLE t (id INTEGER, v VARCHAR(9))");

        write(
                "",
                Collections.nCopies(
                                copies,
                                List.of(row("id", 1, "v", null), row("id", 2, "v", ""), row("id", 3, "v", "NULL")))
                        .stream()
                        .flatMap(List::stream)
                        .toList());

        assertThat(target.query("SELECT DISTINCT id, v FROM t ORDER BY id"))
                .containsExactly("1|<null>", "2|", "3|NULL");
    }

    @Test
    void namesMatchExactlyFirstAndThenWhateverTheirCase() throws Exception {
        boolean twins = engine != Engine.MARIADB && engine != Engine.SQLITE && engine != Engine.SQLSERVER;
        target.execute("CREATE TABLE t (id INTEGER, " + quoted("Name") + " VARCHAR(9), "
                + quoted(twins ? "name" : "other") + " VARCHAR(9))");

        write("", row("Id", 1, twins ? "name" : "OTHER", "second", "Name", "first"));

        assertThat(target.query("SELECT * FROM t")).containsExactly("1|first|second");
    }

    @Test
    void anUnknownColumnIsAnErrorUnlessIgnored() throws Exception {
        createT();
        Map<String, Object> row = row("id", 1, "v); DROP TABLE t; --", "x");

        assertThat(failureOf(() -> write("", row))).contains("column v); drop table t; --", "ignoreextracolumns=true");
        write("ignoreExtraColumns=true", row);

        assertThat(target.query("SELECT * FROM t")).containsExactly("1|<null>");
    }

    @Test
    void wallClockValuesAreNotShifted() throws Exception {
        String ddl = "CREATE TABLE t (ts " + engine.dateTime() + ", d DATE)";
        // The second did not exist on the clocks of the JVM's zone.
        source.execute(
                ddl,
                "INSERT INTO t VALUES ('2024-06-01 03:00:00.000001', '2024-06-01'), ('1991-04-14 02:30:00', '1991-04-14')");
        target.execute(ddl);

        copy("");

        String text = "SELECT CAST(ts AS CHAR(26)), CAST(d AS CHAR(10)) FROM t ORDER BY d";
        assertThat(target.query(text))
                .satisfiesExactly(
                        first -> assertThat(first)
                                .startsWith("1991-04-14 02:30:00")
                                .endsWith("|1991-04-14"),
                        second -> assertThat(second).isEqualTo("2024-06-01 03:00:00.000001|2024-06-01"));
    }

    @Test
    void identitiesAreGeneratedUnlessAllowedAndThenDoNotCollide() throws Exception {
        target.execute("CREATE TABLE t (id " + engine.identityKey() + ", v VARCHAR(9))");

        write("", row("id", 40, "v", "generated"));
        write("", row("id", 41, "v", "generated"));
        write("allowIdentityInsert=true", row("id", 50, "v", "kept"));
        target.execute("INSERT INTO t (v) VALUES ('later')");

        assertThat(targetIds()).containsExactly(1L, 2L, 50L, 51L);
        assertThat(log.text()).containsOnlyOnce("allowIdentityInsert=true");
    }

    @Test
    void noHeaderChangesTheTable() {
        createT();
        target.execute("CREATE TABLE other (id BIGINT)");

        template.sendBodyAndHeaders(
                toT(""), row("id", 1), Map.of(PipelineConstants.TABLE, "other", "camelpipelinetable", "other"));

        assertThat(targetIds()).containsExactly(1L);
        assertThat(target.count("other")).isZero();
    }
}
