package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.camel.Exchange;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceTest extends StoreTestSupport {
    private final List<String> emitted = new CopyOnWriteArrayList<>();
    private final List<Optional<Instant>> watermarks = new CopyOnWriteArrayList<>();

    private void note(Exchange exchange) {
        Rows rows = exchange.getMessage().getBody(Rows.class);
        for (int row = 0; row < rows.size(); row++) {
            emitted.add((rows.kind(row) == RowKind.DELETE ? "-" : "+")
                    + rows.get(row).values().stream()
                            .filter(Objects::nonNull)
                            .map(Object::toString)
                            .collect(Collectors.joining(" ")));
        }
        watermarks.add(Optional.ofNullable(exchange.getMessage().getHeader(OpenFgaConstants.WATERMARK, Instant.class)));
    }

    private String from(String options) {
        return fga(options + (options.contains("checkpointDirectory") ? "" : "&checkpointDataSource=#target"));
    }

    /** Starts a reader, and returns what it emits up to the end. */
    private List<String> read(String options) throws Exception {
        emitted.clear();
        runOnce(r -> r.from(from(options)).routeId("copy").process(this::note));
        return List.copyOf(emitted);
    }

    private void follow(String options) throws Exception {
        routes(r ->
                r.from(from(options + "&repeatInterval=20ms")).routeId("copy").process(this::note));
    }

    private void expect(String... rows) {
        await().untilAsserted(() -> assertThat(emitted).containsExactly(rows));
        emitted.clear();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSnapshotAndThenEachChangeOnce(boolean file) throws Exception {
        String options = "type=document&batchSize=60" + (file ? "&checkpointDirectory=" + folder : "");
        add(readers(130));
        add("user:a member group:g");

        assertThat(read(options)).hasSize(130).doesNotHaveDuplicates().contains("+user 7 reader document 1");
        assertThat(watermarks).extracting(Optional::isPresent).containsExactly(false, false, true);
        assertThat(read(options)).isEmpty();
        add("group:g#member reader document:2", "user:b member group:g");
        delete("user:7 reader document:1");
        assertThat(read(options)).containsExactly("-user 7 reader document 1", "+group g member reader document 2");
        assertThat(failureOf(() -> read(options.replace("document", "group")))).contains("set another checkpointname");
    }

    @Test
    void aLateCommitArrivesAndTheStoreDecidesWhereTheLogIsOutOfOrder() throws Exception {
        standIn();
        add("user:a reader document:1");
        follow("type=document");
        expect("+user a reader document 1");

        standIn().store.commit(key("user:late reader document:1"), true, Duration.ofSeconds(3));
        expect("+user late reader document 1");
        standIn().store.commit(key("user:a reader document:1"), false, Duration.ofSeconds(3));
        expect("-user a reader document 1");
    }

    @Test
    void checkpointsOfFormat1GoOn() throws Exception {
        for (String name : List.of("tuples.json", "tuples.rows", "viewers.json", "viewers.rows")) {
            String sample = Files.readString(Path.of("src/test/resources/formats/1", name));
            Files.writeString(folder.resolve(name), sample.replace("STORE_ID", store));
        }
        add(
                "user:a reader document:1",
                "group:g#member reader document:1",
                "user:* reader document:2",
                "user:b blocked document:2",
                "user:c reader document:1");
        delete("user:a reader document:1");

        assertThat(read("checkpointName=tuples&checkpointDirectory=" + folder))
                .containsExactly("-user a reader document 1", "+user c reader document 1");
        assertThat(read(VIEWERS + "&checkpointName=viewers&checkpointDirectory=" + folder))
                .containsExactly("-user a viewer document 1", "+user c viewer document 1");
    }

    @Test
    void reconcilingFindsWhatTheLogDidNotShow() throws Exception {
        standIn().store.commit(key("user:a reader document:1"), true, Duration.ofHours(2));
        follow("reconcileInterval=200ms");
        expect("+user a reader document 1");

        standIn().store.commit(key("user:a reader document:1"), false, Duration.ofHours(1));

        expect("-user a reader document 1");
    }

    @Test
    void permissionsFollowTuplesAndModels() throws Exception {
        add("user:a member group:in", "group:in#member member group:out", "group:out#member reader document:1");
        follow(VIEWERS);
        expect("+user a viewer document 1");

        add("user:* reader document:2");
        expect("+user * viewer document 2 []");
        Instant before = Instant.now().minusSeconds(60);
        add("user:b blocked document:2");
        expect("-user * viewer document 2", "+user * viewer document 2 [\"b\"]");
        assertThat(watermarks.get(watermarks.size() - 1).orElseThrow()).isBetween(before, Instant.now());
        delete("group:in#member member group:out");
        expect("-user a viewer document 1");
        model(MODEL.replace("user:*, ", ""));
        expect("-user * viewer document 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRevocationWhileDownIsEmittedFirst(boolean file) throws Exception {
        String options = VIEWERS + (file ? "&checkpointDirectory=" + folder : "");
        add(readers(3));
        assertThat(read(options)).hasSize(3);

        add("user:new reader document:1", "user:1 blocked document:1");

        assertThat(read(options)).containsExactly("-user 1 viewer document 1", "+user new viewer document 1");
    }

    @Test
    void failedBatchesAndOutagesNeitherLoseNorDouble() throws Exception {
        add(readers(9));
        target.execute("CREATE TABLE t (user_id VARCHAR(9))");
        AtomicInteger requests = new AtomicInteger();
        AtomicInteger batches = new AtomicInteger();
        routes(r -> r.from(from(VIEWERS + "&batchSize=2&repeatInterval=20ms&maxRetries=0&outageDelay=5ms"))
                .to("pipeline-transform:t?select=user_id")
                .to(toT("operation=insert"))
                .process(exchange -> {
                    if (batches.incrementAndGet() % 2 == 0) {
                        throw new IOException("after the write");
                    }
                }));
        standIn().onRequest = path -> {
            if (requests.incrementAndGet() % 11 == 0) {
                throw new StandInStore.Refused(503, "unavailable", "away");
            }
        };
        await().until(() -> requests.get() > 30);
        standIn().store.commit(key("user:9 reader document:1"), true, Duration.ZERO);

        await().until(() -> target.query("SELECT user_id FROM t").contains("9"));
        assertThat(target.query("SELECT user_id FROM t")).hasSize(10).doesNotHaveDuplicates();
    }

    @Test
    void aConditionIsRefusedAtStartByName() throws Exception {
        model(MODEL.replace("blocked: [user]", "blocked: [user with at_night]")
                + "condition at_night(hour: int) {\n  hour > 22\n}\n");

        assertThat(failureOf(() -> follow(VIEWERS))).contains("at_night", "document#blocked");
    }

    @Test
    void aModelFileTakesThePlaceOfTheStores() throws Exception {
        add("user:a reader document:1", "user:a blocked document:1");
        Path file = Files.writeString(folder.resolve("m.fga"), MODEL.replace("but not", "and"));

        assertThat(read(VIEWERS + "&model=file:" + file)).containsExactly("+user a viewer document 1");
    }

    @Test
    void soDoModules() throws Exception {
        add("user:a reader document:1", "user:a blocked document:1");

        assertThat(read(VIEWERS + "&model=file:" + ModelFilesTest.modules(folder, "", "")))
                .containsExactly("+user a viewer document 1");
    }

    @Test
    void theKameletsWriteAndRead() throws Exception {
        model(CONDITIONAL);
        String options = "?store=" + store + "&apiUrl=" + url;
        context.getComponent("kamelet", org.apache.camel.component.kamelet.KameletComponent.class)
                .setLocation("file:../kamelets/src/main/resources/kamelets");
        routes(r -> {
            r.from("direct:in").to("kamelet:pipeline-openfga-sink" + options);
            r.from("kamelet:pipeline-openfga-source" + options + "&" + VIEWERS
                            + "&unconditionalOnly=true&repeatInterval=20ms&checkpointUrl=RAW(" + target.url() + ")")
                    .process(this::note);
        });

        send(
                "direct:in",
                "{\"user_type\":\"user\",\"user_id\":1,\"relation\":\"reader\",\"object_type\":\"document\",\"object_id\":2}");

        expect("+user 1 viewer document 2");
    }

    @Test
    void theExampleJoinsPermissionsToDocuments() throws Exception {
        model(Files.readString(Path.of("../examples/openfga/model.fga")));
        for (String statement :
                Files.readString(Path.of("../examples/openfga/tables.sql")).split(";\n")) {
            target.execute(statement);
        }
        Map.of("database", target.url(), "apiUrl", url, "store", store)
                .forEach(context.getPropertiesComponent()::addInitialProperty);
        PluginHelper.getRoutesLoader(context)
                .loadRoutes(ResourceHelper.resolveResource(context, "file:../examples/openfga/routes.yaml"));
        Callable<List<String>> visible =
                () -> target.query("SELECT user_id, title FROM visible_documents ORDER BY 1, 2");

        await().until(visible, List.of("anne|Budget", "anne|Handbook", "bo|Handbook")::equals);
        target.execute("DELETE FROM memberships WHERE user_id = 'anne'");
        await().until(visible, List.of("bo|Handbook")::equals);
    }
}
