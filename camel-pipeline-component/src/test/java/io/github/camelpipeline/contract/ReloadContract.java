package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("reloads")
abstract class ReloadContract extends DatabaseTestSupport {
    private final List<String> emitted = new CopyOnWriteArrayList<>();

    ReloadContract(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTables() {
        source.execute(
                "CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))",
                "CREATE VIEW w AS SELECT id, v FROM t");
        target.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20) UNIQUE)");
        insertRange(1, 5);
    }

    private List<String> mirror(String from) throws Exception {
        emitted.clear();
        runOnce(r -> r.from(from + "&fullReload=true&batchSize=2")
                .routeId("copy")
                .process(exchange -> {
                    Rows rows = exchange.getMessage().getBody(Rows.class);
                    IntStream.range(0, rows.size())
                            .forEach(row -> emitted.add(rows.kind(row) + " " + rows.value(row, 0)));
                })
                .to(toT("columns=id,v")));
        assertThat(target.query("SELECT * FROM t ORDER BY id")).isEqualTo(source.query("SELECT * FROM t ORDER BY id"));
        return emitted;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t?checkpointDataSource=#target",
                "w?checkpointDataSource=#target&keyColumns=id",
                "t?checkpointDirectory=FOLDER"
            })
    void onlyWhatChangedIsEmittedAcrossRestarts(String read) throws Exception {
        String from = "pipeline:" + read.replace("FOLDER", folder.toString()) + "&dataSource=#source";
        assertThat(mirror(from)).hasSize(5).allMatch(change -> change.startsWith("INSERT"));
        assertThat(mirror(from)).isEmpty();

        source.execute(
                "DELETE FROM t WHERE id = 5", "UPDATE t SET v = NULL WHERE id = 2", "INSERT INTO t VALUES (0, 'v5')");
        assertThat(mirror(from)).startsWith("DELETE 5").containsExactlyInAnyOrder("DELETE 5", "INSERT 0", "UPDATE 2");

        source.execute("UPDATE t SET v = '' WHERE id = 2", "INSERT INTO t VALUES (5, 'back')");
        assertThat(mirror(from)).containsExactlyInAnyOrder("UPDATE 2", "INSERT 5");
    }

    @Test
    void aHashThatIsThereAfterAllIsReplaced() throws Exception {
        mirror(fromT(""));
        // No row has this hash, which the reader takes for none.
        target.execute("UPDATE pipeline_checkpoint_row SET row_hash = 2");

        assertThat(mirror(fromT(""))).hasSize(5);
        assertThat(mirror(fromT(""))).isEmpty();
    }

    @Test
    void aResetCheckpointForgetsTheRows() throws Exception {
        mirror(fromT(""));
        target.execute("DELETE FROM pipeline_checkpoint", "DELETE FROM t");
        source.execute("DELETE FROM t WHERE id = 1");

        assertThat(mirror(fromT(""))).hasSize(4);
        assertThat(target.count("pipeline_checkpoint_row")).isEqualTo(4);
    }

    @Test
    void rowsThatMayHaveLandedAreSentAgainEvenIfTheSourceWentBack() throws Exception {
        String from = "pipeline:t?dataSource=#source&checkpointDirectory=" + folder;
        mirror(from);
        source.execute("UPDATE t SET v = 'brief' WHERE id = 1");
        failureOf(() -> runOnce(r -> r.from(from + "&fullReload=true")
                .routeId("copy")
                .to(toT(""))
                .throwException(new IllegalStateException())));
        source.execute("UPDATE t SET v = 'v1' WHERE id = 1");

        assertThat(mirror(from)).containsExactly("UPDATE 1");
    }

    @Test
    void tooManyRowsOrADoubledKeyAreRefusedBeforeAnythingIsEmitted() {
        assertThat(failureOf(() -> mirror(fromT("maxReloadRows=4")))).contains("raise maxreloadrows");
        source.execute("UPDATE t SET v = 'v1' WHERE id = 5");
        assertThat(failureOf(() -> mirror(fromT("checkpointName=other&keyColumns=v"))))
                .contains("is not unique");
        assertThat(failureOf(() -> mirror("pipeline:w?dataSource=#source"))).contains("set keycolumns");
        assertThat(targetIds()).isEmpty();
    }

    @Test
    void anEmptySourceWipesTheTargetOnlyIfAllowed() throws Exception {
        mirror(fromT(""));
        source.execute("DELETE FROM t");

        assertThat(failureOf(() -> mirror(fromT("")))).contains("allowemptyreload=true");
        assertThat(targetIds()).hasSize(5);
        assertThat(mirror(fromT("allowEmptyReload=true"))).hasSize(5);
    }

    @Test
    void anIntervalKeepsTheMirror() throws Exception {
        routes(r -> r.from(fromT("fullReloadInterval=20ms&partitions=2"))
                .routeId("copy")
                .to(toT("")));
        await().until(() -> targetIds().equals(range(1, 5)));

        source.execute("DELETE FROM t WHERE id IN (2, 4)");

        await().until(() -> targetIds().equals(List.of(1L, 3L, 5L)));
    }
}
