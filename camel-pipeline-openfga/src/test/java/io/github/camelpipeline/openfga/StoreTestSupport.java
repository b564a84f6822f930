package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.openfga.language.DslToJsonTransformer;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A new store for each test: on the server of {@code -Dpipeline.test.openfga.url}, and else on the stand-in. */
abstract class StoreTestSupport extends DatabaseTestSupport {
    static final String MODEL =
            """
        model
          schema 1.1
        type user
        type group
          relations
            define member: [user, group#member]
        type document
          relations
            define blocked: [user]
            define reader: [user, user:*, group#member]
            define viewer: reader but not blocked
        """;
    static final String CONDITIONAL =
            MODEL.replace("[user]", "[user, user with at_night]").replace("user:*,", "user:*, user with at_night,")
                    + "condition at_night(hour: int, zones: list<string>) {\n  hour > 22\n}\n";
    static final String VIEWERS = "mode=permissions&type=document&relation=viewer";
    private static final String REAL = System.getProperty("pipeline.test.openfga.url", "");
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final List<RowException> bad = new CopyOnWriteArrayList<>();
    String url;
    String store;
    private StandIn standIn;

    StoreTestSupport() {
        super(Engine.H2);
    }

    @BeforeEach
    void createStore() throws Exception {
        standIn = REAL.isEmpty() ? new StandIn() : null;
        url = REAL.isEmpty() ? standIn.url() : REAL;
        store = post("", Map.of("name", "test")).get("id").asText();
        model(MODEL);
    }

    @AfterEach
    void checkRequests() throws IOException {
        if (standIn != null) {
            context.stop();
            standIn.close();
            assertThat(standIn.violations).isEmpty();
        }
    }

    /** For tests that need a server to misbehave. */
    StandIn standIn() {
        assumeTrue(standIn != null, "Only the stand-in does this on demand");
        return standIn;
    }

    JsonNode post(String path, Object body) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(url + "/stores" + (path.isEmpty() ? "" : "/" + store + "/" + path)))
                .POST(HttpRequest.BodyPublishers.ofByteArray(Json.MAPPER.writeValueAsBytes(body)));
        if (standIn != null && standIn.token != null) {
            request.header("Authorization", "Bearer " + standIn.token);
        }
        HttpResponse<String> answer = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(answer.body()).isLessThan(300);
        return Json.MAPPER.readTree(answer.body());
    }

    String model(String dsl) throws Exception {
        return post("authorization-models", Json.MAPPER.readTree(new DslToJsonTransformer().transform(dsl)))
                .get("authorization_model_id")
                .asText();
    }

    /** A tuple as "USER RELATION OBJECT". */
    static ObjectNode key(String tuple) {
        String[] parts = tuple.split(" ");
        return Json.MAPPER
                .createObjectNode()
                .put("user", parts[0])
                .put("relation", parts[1])
                .put("object", parts[2]);
    }

    void add(String... tuples) throws Exception {
        for (String tuple : tuples) {
            post("write", Map.of("writes", Map.of("tuple_keys", List.of(key(tuple)))));
        }
    }

    void delete(String tuple) throws Exception {
        post("write", Map.of("deletes", Map.of("tuple_keys", List.of(key(tuple)))));
    }

    List<String> stored() throws Exception {
        List<String> all = new ArrayList<>();
        String token = "";
        do {
            JsonNode page = post("read", Map.of("page_size", 100, "continuation_token", token));
            page.path("tuples")
                    .forEach(tuple -> all.add(tuple.at("/key/user").asText() + " "
                            + tuple.at("/key/relation").asText() + " "
                            + tuple.at("/key/object").asText()));
            token = page.path("continuation_token").asText();
        } while (!token.isEmpty());
        return all;
    }

    String fga(String options) {
        return "pipeline-openfga:" + store + "?apiUrl=" + url + (options.isEmpty() ? "" : "&" + options);
    }

    /** A tuple that begins with a minus is a delete. */
    static Rows rows(String... tuples) {
        return Rows.of(Stream.of(tuples)
                        .map(text -> text.replaceFirst("^-", "").split(" "))
                        .map(parts -> Tuple.of(parts[0], parts[1], parts[2]))
                        .map(tuple -> row(
                                "USER_TYPE",
                                tuple.userType(),
                                "user_id",
                                tuple.userId(),
                                "user_relation",
                                tuple.userRelation(),
                                "relation",
                                tuple.relation(),
                                "object_type",
                                tuple.objectType(),
                                "object_id",
                                tuple.objectId()))
                        .toList())
                .withKinds(Stream.of(tuples)
                        .map(text -> text.startsWith("-") ? RowKind.DELETE : RowKind.INSERT)
                        .toList());
    }

    void sink(String options) throws Exception {
        routes(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .process(exchange -> bad.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, RowException.class)));
            r.from("direct:in").to(fga(options));
        });
    }

    /** All of a test's stepped readers share one checkpoint, in a file. */
    SteppedReader stepped(String options) {
        return new SteppedReader(
                context.getEndpoint(fga("checkpointDirectory=" + folder + (options.isEmpty() ? "" : "&" + options))));
    }

    /** The position in that checkpoint. */
    List<String> position() throws IOException {
        Path file = folder.resolve("stepped.json");
        return Files.exists(file)
                ? Json.texts(Json.MAPPER.readTree(file.toFile()).get("position"))
                : List.of();
    }

    static String[] readers(int count) {
        return IntStream.range(0, count)
                .mapToObj(id -> "user:" + id + " reader document:1")
                .toArray(String[]::new);
    }
}
