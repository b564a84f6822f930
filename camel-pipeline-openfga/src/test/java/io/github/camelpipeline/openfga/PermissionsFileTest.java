package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PermissionsFileTest {
    private static final String HEADER = "user_type,user_id,user_relation,relation,object_type,object_id\n";

    @TempDir
    Path folder;

    private String permissions(String model, String tuples, int limit, String... stopAt) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        long ignored = new PermissionsFile(
                        Files.writeString(folder.resolve("model"), model), "document", "viewer", Set.of(stopAt), limit)
                .write(Files.writeString(folder.resolve("tuples.csv"), tuples), out);
        return out.toString(StandardCharsets.UTF_8)
                        .replaceFirst("user_type,user_id,relation,object_type,object_id,except_ids\n", "")
                + ignored;
    }

    @Test
    void eitherFormOfAModelAndAnySpellingOfTheFile() throws Exception {
        String tuples =
                "\uFEFFObject Id;Object Type;Relation;User Id;User Type\r\n01;document;reader;*;user\r\n01;document;blocked;Zoë;user\r\n01;document;owner;a;user\r\n";

        for (String model : List.of(
                StoreTestSupport.MODEL.replace("\n", "\r\n"),
                new dev.openfga.language.DslToJsonTransformer().transform(StoreTestSupport.MODEL))) {
            assertThat(permissions(model, tuples, 9)).isEqualTo("user,*,viewer,document,01,\"[\"\"Zoë\"\"]\"\n1");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"user,,,blocked,document,1", "user,a,blocked,document,1"})
    void aBadLineFailsAll(String line) {
        assertThatThrownBy(() -> permissions(StoreTestSupport.MODEL, HEADER + "user,a,,reader,document,1\n" + line, 9))
                .hasMessageContaining("line 3");
    }

    private String unconditional(String name, String tuples) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Path model = Files.writeString(folder.resolve("model"), StoreTestSupport.CONDITIONAL);
        long ignored = new PermissionsFile(model, "document", "viewer", Set.of(), 9)
                .writeUnconditional(Files.writeString(folder.resolve(name), tuples), out);
        return out.toString(StandardCharsets.UTF_8).replaceFirst(".*\n", "") + ignored;
    }

    @Test
    void aConditionInTheFileIsNeverOverlooked() throws IOException {
        String tuples = HEADER.replace("\n", ",Condition Name\n")
                + "user,a,,reader,document,1,at_night\nuser,b,,reader,document,1,\n"
                + "user,b,,blocked,document,1,at_night\nuser,c,,reader,document,1,\n";

        assertThat(unconditional("t.csv", tuples)).isEqualTo("user,c,viewer,document,1,\n0");
        assertThat(permissions(StoreTestSupport.MODEL, tuples, 9))
                .doesNotContain("user,a")
                .endsWith("\n2");
        assertThatThrownBy(() -> permissions(StoreTestSupport.CONDITIONAL, tuples, 9))
                .hasMessageContaining("--unconditional-only");
        assertThatThrownBy(() -> unconditional("t.csv", tuples + "user,a,,reader,document,1,\n"))
                .hasMessageContainingAll("line 6", "both with a condition and without");
        assertThatThrownBy(() -> unconditional("t.csv", tuples.replace("Condition Name", "condition")))
                .hasMessageContainingAll("line 2", "condition_name");
    }

    @Test
    void aLargeRelationKeepsItsConditionalTuplesApart() throws IOException {
        String tuples = IntStream.range(0, 9000)
                .mapToObj(id -> "user," + id + ",,reader,document,1," + (id % 3 == 0 ? "\n" : "at_night\n"))
                .collect(Collectors.joining("", HEADER.replace("\n", ",condition_name\n"), ""));

        assertThat(unconditional("t.csv", tuples).lines()).hasSize(3001).contains("user,8997,viewer,document,1,");
        assertThatThrownBy(() -> unconditional("t.csv", tuples + "user,1,,reader,document,1,\n"))
                .hasMessageContaining("line 9002");
    }

    @Test
    void aConditionCountsThoughOnlyALateLineOfJsonHasOne() throws IOException {
        String line =
                "{\"user_type\":\"user\",\"relation\":\"reader\",\"object_type\":\"document\",\"object_id\":1,\"user_id\":";
        String tuples = (line + "\"a\"}\n").repeat(6000) + line
                + "\"b\",\"condition_name\":\"at_night\",\"condition_context\":{\"hour\":1}}\n";

        assertThat(unconditional("t.jsonl", tuples)).isEqualTo("user,a,viewer,document,1,\n0");
    }

    @Test
    void aStopTypeStandsForItsUsersUnlessThatCouldGrantTooMuch() throws IOException {
        String tuples =
                HEADER + "user,a,,member,group,g\ngroup,g,member,reader,document,1\ngroup,h,,owner,document,2\n";
        String owned = StoreTestSupport.MODEL.replace(
                "reader but not blocked", "reader or member from owner\n    define owner: [group]");

        assertThat(permissions(owned, tuples, 9, "group"))
                .isEqualTo("group,g,viewer,document,1,\ngroup,h,viewer,document,2,\n0");
        assertThatThrownBy(() -> permissions(owned.replace("user:*", "group"), tuples, 9, "group"))
                .hasMessageContaining("by both");
        assertThatThrownBy(() -> permissions(StoreTestSupport.MODEL, tuples, 9, "group"))
                .hasMessageContaining("take group out of stopAt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "group,0,member,member,group,3000\n"})
    void theIterationLimitFailsLoudly(String closing) throws IOException {
        String tuples = HEADER + closing + "user,a,,member,group,3000\ngroup,0,member,reader,document,1\n"
                + IntStream.range(0, 3000)
                        .mapToObj(id -> "group," + (id + 1) + ",member,member,group," + id + "\n")
                        .collect(Collectors.joining());

        assertThatThrownBy(() -> permissions(StoreTestSupport.MODEL, tuples, 1000))
                .hasMessageContaining("raise maxIterations");
        assertThat(permissions(StoreTestSupport.MODEL, tuples, 4000)).startsWith("user,a,viewer,document,1,");
    }
}
