package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SinkTest extends StoreTestSupport {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachTupleEndsAsItsLastRowSaysAndRepeatsAreHarmless(boolean oldServer) throws Exception {
        if (oldServer) {
            standIn().habits.before110 = true;
        }
        sink("");
        Rows rows = rows(
                "user:a reader document:1",
                "-user:a reader document:1",
                "-user:b reader document:1",
                "user:b reader document:1",
                "group:g#member reader document:1",
                "-user:c reader document:1");

        send("direct:in", rows);
        send("direct:in", rows);

        assertThat(stored()).containsExactlyInAnyOrder("user:b reader document:1", "group:g#member reader document:1");
        assertThat(bad).isEmpty();
    }

    @Test
    void invalidTuplesCostTheirOwnRows() throws Exception {
        sink("");
        List<String> all = new ArrayList<>(List.of(readers(250)));
        all.addAll(
                120,
                List.of(
                        "user:a owner document:1",
                        "user:* reader document:1",
                        "user:a:b reader document:1",
                        "user:a reader document:*",
                        "user: reader document:1"));

        Message result = send("direct:in", rows(all.toArray(String[]::new)));

        assertThat(stored()).containsExactlyInAnyOrder(readers(250));
        assertThat(result.getHeader(PipelineConstants.REJECTED)).isEqualTo(5);
        assertThat(bad).extracting(failure -> failure.getOrigin().line()).containsExactly(121L, 122L, 123L, 124L, 125L);
        assertThat(bad.get(1)).hasMessageContainingAll("user_id", "allowWildcards");
    }

    @Test
    void aWildcardIsWrittenOnceAllowed() throws Exception {
        send(fga("allowWildcards=true"), rows("user:* reader document:1"));

        assertThat(stored()).containsExactly("user:* reader document:1");
    }

    @Test
    void callsRunSideBySideAndFitTheServersLimit() throws Exception {
        CountDownLatch together = new CountDownLatch(3);
        standIn().habits.maxTuplesPerWrite = 50;
        standIn().onRequest = call -> {
            if (call.name().equals("write")) {
                together.countDown();
                await().until(() -> together.getCount() == 0);
            }
        };

        send(fga("maxRetries=0"), rows(readers(300)));

        assertThat(stored()).hasSize(300);
        assertThat(standIn().writeCalls).hasSize(9);
    }

    private void failWrites(int times, int status) {
        AtomicInteger left = new AtomicInteger(times);
        standIn().onRequest = call -> {
            if (call.name().equals("write") && left.getAndDecrement() > 0) {
                throw new StandInStore.Refused(status, "busy", "busy");
            }
        };
    }

    @Test
    void itWaitsAsRetryAfterSays() throws Exception {
        failWrites(1, 429);

        send(fga(""), rows(readers(1)));

        assertThat(standIn().writeCalls.get(1))
                .isAfterOrEqualTo(standIn().writeCalls.get(0).plusSeconds(1));
        assertThat(stored()).hasSize(1);
    }

    @Test
    void aPassingConflictIsWaitedOutAndAnotherConditionIsABadRow() throws Exception {
        sink("");
        standIn()
                .store
                .commit(
                        key(readers(1)[0]).set("condition", Json.MAPPER.valueToTree(Map.of("name", "c"))),
                        true,
                        Duration.ZERO);
        failWrites(2, 409);

        send("direct:in", rows(readers(3)));

        assertThat(stored()).hasSize(3);
        assertThat(bad).extracting(failure -> failure.getOrigin().line()).containsExactly(1L);
    }

    @Test
    void itLogsInWithATokenOrClientCredentials() throws Exception {
        standIn().token = "t0ken";

        send(fga("apiToken=t0ken"), rows("user:a reader document:1"));
        send(
                fga("clientId=app&clientSecret=s3cret&apiAudience=fga&apiTokenIssuer=" + url),
                rows("user:b reader document:1"));

        assertThat(failureOf(() -> sink("apiToken=RAW(wr0ng token)"))).contains("character that no token has");
        assertThat(stored()).hasSize(2);
        assertThat(failureOf(() -> sink("apiToken=wr0ng")))
                .contains("401", "check apitoken")
                .doesNotContain("wr0ng");
    }

    @Test
    void aWrongSetUpIsRefused() throws Exception {
        assertThat(failureOf(() -> send(fga(""), row("user_id", 1)))).contains("needs column user_type");
        assertThat(failureOf(() -> send(fga("removeOthersIn=doc"), rows(readers(1)))))
                .contains("removeothersin must name types");
        assertThat(failureOf(() -> send(fga("removeOthersIn=document"), rows(readers(1)))))
                .contains("starts at a pipeline: reader");
        assertThat(failureOf(() -> send(fga("authorizationModelId=" + StandIn.STORE), rows(readers(1)))))
                .contains("authorization_model_not_found");
        store = "01ARZ3NDEKTSV4RRFFQ69G5FAX";
        assertThat(failureOf(() -> sink(""))).contains("no store");
    }

    private void members() throws Exception {
        source.execute(
                "CREATE TABLE t (id INT PRIMARY KEY, user_type VARCHAR(9) DEFAULT 'user', user_id INT, relation VARCHAR(9) DEFAULT 'reader', object_type VARCHAR(9) DEFAULT 'document', object_id INT DEFAULT 1)",
                "INSERT INTO t (id, user_id) VALUES (1, 0), (2, 1), (3, 2)");
        add(
                "user:1 reader document:1",
                "user:old reader document:1",
                "user:old blocked document:1",
                "user:old member group:g");
    }

    private void load(String options, Processor before) throws Exception {
        runOnce(r -> {
            r.onException(IllegalStateException.class).handled(true);
            r.from(fromT("incrementalColumn=id&batchSize=2"))
                    .routeId("copy")
                    .process(before)
                    .to(fga("removeOthersIn=document:reader" + options));
        });
    }

    @Test
    void theFirstLoadAloneRemovesOthersWithinItsScopeAndTheHooksSeeIt() throws Exception {
        members();
        List<String> heard = new CopyOnWriteArrayList<>();
        context.getRegistry().bind("w", (Consumer<Tuple>) tuple -> heard.add("write " + tuple.userId()));
        context.getRegistry().bind("d", (Consumer<Tuple>) tuple -> heard.add("delete " + tuple.userId()));
        context.getRegistry().bind("i", (Runnable) () -> heard.add("initial"));
        context.getRegistry()
                .bind("m", (BiConsumer<String, String>) (name, position) -> heard.add(name + " at " + position));
        String hooks = "&beforeWrite=#w&beforeDelete=#d&onInitialDataSent=#i&onWatermark=#m";

        load(hooks, exchange -> {});
        source.execute("INSERT INTO t (id, user_id) VALUES (4, 3)");
        load(hooks, exchange -> {});

        assertThat(heard)
                .containsExactly(
                        "write 0",
                        "write 1",
                        "t at 2",
                        "write 2",
                        "t at 3",
                        "delete old",
                        "initial",
                        "write 3",
                        "t at 4");
        assertThat(stored())
                .contains(readers(4))
                .contains("user:old blocked document:1", "user:old member group:g")
                .hasSize(6);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLoadThatFailedOrSkippedABatchRemovesNothing(boolean skipped) throws Exception {
        members();
        Processor breakSecond = exchange -> {
            if (exchange.getMessage().getBody(Rows.class).size() == 1) {
                throw skipped ? new IllegalStateException("skipped") : new IOException("broken");
            }
        };

        if (skipped) {
            load("", breakSecond);
        } else {
            assertThat(failureOf(() -> load("", breakSecond))).contains("broken");
            load("", exchange -> {});
        }

        assertThat(stored()).contains(readers(2)).contains("user:old reader document:1");
    }

    @Test
    void aRestartDuringTheFirstLoadKeepsWhatCameBefore() throws Exception {
        members();
        AtomicInteger batches = new AtomicInteger();

        runOnce(r -> r.from(fromT("incrementalColumn=id&batchSize=2&outageRetries=0&outageDelay=1ms"))
                .routeId("copy")
                .process(exchange -> {
                    if (batches.incrementAndGet() == 2) {
                        throw new OutageException("away", new IOException());
                    }
                })
                .to(fga("removeOthersIn=document:reader")));

        assertThat(stored()).contains(readers(3)).doesNotContain("user:old reader document:1");
    }

    @Test
    void aDeleteThatMayMeanAUsersetMustSaySo() throws Exception {
        sink("");
        Rows delete = rows("-group:g#member reader document:1");

        send("direct:in", delete.withAbsent(2, row -> true));

        assertThat(bad).singleElement().asString().contains("user_relation", "source's key");
    }
}
