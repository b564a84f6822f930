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
