package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConditionsTest extends StoreTestSupport {
    private static final String WITH_COLUMNS = "includeConditions=true";

    @BeforeEach
    void allowConditions() throws Exception {
        model(CONDITIONAL);
        sink("");
    }

    private void update(String user, String relation, Object... more) throws Exception {
        Map<String, Object> row = row(
                "user_type", "user", "user_id", user, "relation", relation, "object_type", "document", "object_id", 1);
        row.putAll(row(more));
        send("direct:in", Rows.of(List.of(row)).withKinds(List.of(RowKind.UPDATE)));
    }

    private void writeAtNight(String user, String relation, Object context) throws Exception {
        update(user, relation, "condition_name", "at_night", "CONDITION_CONTEXT", context);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aConditionGoesInAndComesOutAndIsReplaced(boolean oldServer) throws Exception {
        if (oldServer) {
            standIn().habits.before110 = true;
        }
        SteppedReader reader = stepped(WITH_COLUMNS);
        update("anne", "reader");
        assertThat(reader.poll()).containsExactly("+anne reader 1");

        writeAtNight("anne", "reader", "{\"zones\": [\"é\"], \"hour\": 2.0}");
        assertThat(reader.poll())
                .containsExactly("-anne reader 1", "+anne reader 1 at_night {\"hour\":2,\"zones\":[\"é\"]}");
        writeAtNight("anne", "reader", Map.of("hour", 2, "zones", List.of("é")));
        assertThat(reader.restart().poll()).isEmpty();
        writeAtNight("anne", "reader", null);
        assertThat(reader.poll()).containsExactly("-anne reader 1", "+anne reader 1 at_night");
        update("anne", "reader", "condition_name", null);
        assertThat(reader.poll()).containsExactly("-anne reader 1", "+anne reader 1");
        assertThat(bad).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRowChangesNoConditionThatItIsSilentOn(boolean oldServer) throws Exception {
        if (oldServer) {
            standIn().habits.before110 = true;
        }
        writeAtNight("anne", "reader", "{\"hour\":2}");

        update("anne", "reader");
        update("anne", "reader", "condition_name", "at_night");
        update("anne", "reader", "condition_name", "undefined", "condition_context", null);

        assertThat(bad).hasSize(3);
        assertThat(bad.get(0)).hasMessageContainingAll("different condition", "condition_name");
        assertThat(stepped(WITH_COLUMNS).poll()).containsExactly("+anne reader 1 at_night {\"hour\":2}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
        condition_name |          | {"hour":2}                | no condition_name
        condition_name | at_night | [2]                       | no JSON object
        condition_name | at_night | {"hour":2,"hour":3}       | no JSON object
        condition_name | at_night | {"hour":9007199254740993} | would round
        condition_name | at_night | {"minute":2}              | refused
        conditionName  | at_night |                           | rename or drop
        condition      | at_night |                           | rename or drop
        """)
    void aConditionThatCannotBeWrittenAsItIsMakesABadRow(String column, String name, String context, String reason)
            throws Exception {
        update("anne", "reader", column, name, "condition_context", context);

        assertThat(bad).singleElement().asString().contains(reason);
        assertThat(stored()).isEmpty();
    }

    @Test
    void aUsersetIsNotLostToAMisspeltColumn() throws Exception {
        update("anne", "reader", "userRelation", "friend");
        update("bo", "reader", "userRelation", null);

        assertThat(bad).singleElement().asString().contains("userRelation", "user_relation");
        assertThat(stored()).containsExactly("user:bo reader document:1");
    }

    @Test
    void sixColumnsLeaveAConditionalGrantOutAndSaySo() throws Exception {
        model(CONDITIONAL.replace("but not blocked", ""));
        SteppedReader reader = stepped("");
        update("anne", "reader");
        assertThat(reader.poll()).containsExactly("+anne reader 1");

        writeAtNight("anne", "reader", null);
        writeAtNight("bo", "reader", null);

        assertThat(reader.poll()).containsExactly("-anne reader 1");
        assertThat(log.text()).containsOnlyOnce("includeConditions=true").contains("document#reader", "at_night");
        assertThat(stepped(WITH_COLUMNS).poll()).containsExactly("+anne reader 1 at_night", "+bo reader 1 at_night");
    }

    @Test
    void sixColumnsStopAtAConditionalExclusion() throws Exception {
        SteppedReader reader = stepped("");
        reader.poll();
        writeAtNight("anne", "blocked", null);
        update("anne", "reader");

        for (int poll = 0; poll < 2; poll++) {
            assertThatThrownBy(reader::poll)
                    .isInstanceOf(SetupException.class)
                    .hasMessageContainingAll("document#blocked", "includeConditions=true");
        }
        delete("user:anne blocked document:1");
        assertThat(reader.poll()).containsExactly("+anne reader 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sixColumnsStopOnceANewModelSubtractsWhatWasLeftOut(boolean restarted) throws Exception {
        model(CONDITIONAL.replace("but not blocked", ""));
        SteppedReader reader = stepped("overlap=0s");
        standIn().habits.pass(Duration.ZERO);
        writeAtNight("anne", "blocked", null);
        standIn().habits.pass(Duration.ofMinutes(1));
        assertThat(reader.poll()).isEmpty();

        model(CONDITIONAL);
        update("anne", "reader");

        assertThatThrownBy((restarted ? reader.restart() : reader)::poll)
                .isInstanceOf(SetupException.class)
                .hasMessageContainingAll("document#blocked", "includeConditions=true");
        assertThat(reader.rows).isEmpty();
    }

    @Test
    void sixColumnsAreReadUnderAModelOfSchema10() throws Exception {
        update("anne", "reader");
        standIn().store.addModel(Json.MAPPER.createObjectNode().put("schema_version", "1.0"), StandIn.STORE);

        assertThat(stepped("").poll()).containsExactly("+anne reader 1");
    }

    @Test
    void aTupleThatFormat1DeliveredWithoutItsConditionIsTakenBack() throws Exception {
        for (String suffix : List.of(".json", ".rows")) {
            String sample = Files.readString(Path.of("src/test/resources/formats/1/tuples" + suffix));
            Files.writeString(folder.resolve("stepped" + suffix), sample.replace("STORE_ID", store));
        }
        add("group:g#member reader document:1", "user:* reader document:2", "user:b blocked document:2");
        writeAtNight("a", "reader", null);
        SteppedReader reader = stepped("");
        reader.rows.put("a reader 1", "");

        assertThat(reader.poll()).containsExactly("-a reader 1");
    }

    @Test
    void permissionsAreThoseThatHoldWithoutACondition() throws Exception {
        assertThat(failureOf(() -> stepped(VIEWERS).poll())).contains("at_night", "unconditionalonly=true");
        SteppedReader reader = stepped(VIEWERS + "&unconditionalOnly=true");
        update("anne", "reader");
        update("bo", "reader");
        writeAtNight("cy", "reader", null);
        assertThat(reader.poll()).containsExactlyInAnyOrder("+anne viewer 1", "+bo viewer 1");

        writeAtNight("anne", "reader", null);
        writeAtNight("bo", "blocked", null);
        add("user:* reader document:1");

        assertThat(reader.poll()).containsExactly("-anne viewer 1", "-bo viewer 1", "+* viewer 1 [\"bo\"]");
    }

    @Test
    void eachOptionIsRefusedInTheOtherMode() {
        assertThat(failureOf(() -> stepped("unconditionalOnly=true").poll())).contains("mode=permissions");
        assertThat(failureOf(() -> stepped(VIEWERS + "&" + WITH_COLUMNS).poll()))
                .contains("is for tuples");
    }
}
