package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.SetupException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Telling a bad tuple from an outage, and logging in. */
class SinkFailuresTest extends StoreTestSupport {
    private void failWrites(int status, String code, Predicate<String> ofBody) {
        standIn().onRequest = call -> {
            if (call.name().equals("write") && ofBody.test(call.body().toString())) {
                throw new StandInStore.Refused(status, code, "failed");
            }
        };
    }

    private List<Long> badLines() {
        return bad.stream().map(failure -> failure.getOrigin().line()).toList();
    }

    @ParameterizedTest
    @CsvSource({
        "400, cancelled",
        "400, a_code_of_a_later_release",
        "401, unauthenticated",
        "409, Aborted",
        "422, throttled_timeout_error",
        "500, resource_exhausted",
        "500, internal_error",
        "500, deadline_exceeded",
        "503, unavailable"
    })
    void anOutageFailsTheBatchAndNoRow(int status, String code) throws Exception {
        sink("maxRetries=0");
        failWrites(status, code, body -> true);

        assertThatThrownBy(() -> send("direct:in", rows(readers(2)))).isInstanceOf(OutageException.class);
        assertThat(bad).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void anOutageThatBeginsWithinABatchCostsNoRow(int goodCalls) throws Exception {
        sink("maxRetries=0&parallelism=1&maxTuplesPerCall=1");
        AtomicInteger calls = new AtomicInteger();
        failWrites(500, "internal_error", body -> calls.incrementAndGet() > goodCalls);

        assertThatThrownBy(() -> send("direct:in", rows(readers(6)))).isInstanceOf(OutageException.class);
        assertThat(bad).isEmpty();
    }

    @Test
    void aFullDiskThatLetsRepeatsPassIsAnOutage() throws Exception {
        sink("maxRetries=0&maxTuplesPerCall=4");
        add(readers(7));
        failWrites(500, "internal_error", body -> body.matches(".*user:[789].*"));

        assertThatThrownBy(() -> send("direct:in", rows(readers(10)))).isInstanceOf(OutageException.class);
        assertThat(bad).isEmpty();
    }

    @Test
    void everyOtherCallFailingCostsNoRow() throws Exception {
        sink("maxRetries=0");
        AtomicInteger calls = new AtomicInteger();
        failWrites(500, "internal_error", body -> calls.incrementAndGet() % 2 == 1 && calls.get() < 14);

        send("direct:in", rows(readers(9)));

        assertThat(stored()).hasSize(9);
        assertThat(bad).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"500, internal_error, 0", "500, internal_error, 100", "409, Aborted, 57"})
    void aTupleThatKeepsFailingAloneWhileOthersLandIsABadRow(int status, String code, long id) throws Exception {
        sink("maxRetries=0");
        failWrites(status, code, body -> body.contains("\"user:" + id + "\""));

        send("direct:in", rows(readers(101)));

        assertThat(stored()).hasSize(100);
        assertThat(badLines()).containsExactly(id + 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatMySqlCannotHoldIsABadRowEvenAlone(boolean oldServer) throws Exception {
        standIn().habits.datastore = Habits.Datastore.MYSQL;
        standIn().habits.before118 = true;
        standIn().habits.before110 = oldServer;
        sink("maxRetries=0");
        List<String> tooLong = new ArrayList<>();
        for (int id = 0; id < 10; id++) {
            tooLong.add("user:" + "x".repeat(260) + id + " reader document:1");
        }
        add("user:anne reader document:1");

        send("direct:in", rows("user:Anne reader document:1"));
        send("direct:in", rows(tooLong.toArray(String[]::new)));
        send("direct:in", rows("user:bo reader document:1", "user:BO reader document:1"));

        assertThat(stored()).hasSize(2).contains("user:anne reader document:1");
        assertThat(bad).hasSize(12);
        assertThat(bad.get(0)).hasMessageContaining("differ in case");
        assertThat(bad.get(1)).hasMessageContaining("256 characters");
    }

    @Test
    void aDeleteThatMayMeanAUsersetIsJudgedByThePresentModel() throws Exception {
        String plain = MODEL.replace("user:*, group#member", "group");
        model(plain);
        sink("");
        model(MODEL);
        add("group:g#member reader document:1");

        send("direct:in", rows("-group:g#member reader document:1").withAbsent(2, row -> true));
        model(plain);
        send(
                "direct:in",
                rows("-group:h reader document:1", "-group:g#member reader document:1")
                        .withAbsent(2, row -> true));

        assertThat(badLines()).containsExactly(1L, 2L);
    }

    @Test
    void oneTokenServesForItsLifeOrUntilItIsRefused() throws Exception {
        standIn().token = "first";
        sink("clientId=app&clientSecret=s3cret&apiTokenIssuer=" + url);

        send("direct:in", rows(readers(500)));
        assertThat(standIn().tokensIssued).hasValue(1);
        standIn().token = "second";
        send("direct:in", rows(readers(1)));

        assertThat(standIn().tokensIssued).hasValue(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"clientId=app&clientSecret=s3cret", "clientId=app", "clientSecret=s3cret"})
    void aLoginThatLacksAPartIsAWrongSetUp(String options) {
        assertThatThrownBy(
                        () -> context.getEndpoint(fga(options)).createProducer().start())
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("apiTokenIssuer");
    }

    @Test
    void requestsAreCheckedAgainstTheApiDescription() throws Exception {
        SharedData.require("apidocs.swagger.json");
        post("read", Map.of("page_size", 101));

        assertThat(standIn().violations).containsExactly("body.page_size does not fit");
        standIn().violations.clear();
    }
}
