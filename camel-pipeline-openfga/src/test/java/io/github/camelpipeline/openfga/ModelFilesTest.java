package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.SetupException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each model here lets Anne and Bo read a document, and bans Bo in its folder. */
class ModelFilesTest {
    private static final String JSON =
            """
        {"schema_version": "1.1", "type_definitions": [
          {"type": "user"},
          {"type": "folder", "relations": {"banned": {"this": {}}},
           "metadata": {"relations": {"banned": {"directly_related_user_types": [{"type": "user", "condition": ""}]}}}},
          {"type": "document", "relations": {
             "parent": {"this": {}}, "reader": {"this": {}, "union": null},
             "viewer": {"difference": {
               "base": {"computedUserset": {"relation": "reader"}},
               "subtract": {"tupleToUserset": {"tupleset": {"relation": "parent"}, "computedUserset": {"relation": "banned"}}}}}},
           "metadata": {"relations": {
             "parent": {"directly_related_user_types": [{"type": "folder"}]},
             "reader": {"directly_related_user_types": [{"type": "user"}]}}}}]}
        """;
    static final Map<String, String> MODULES = Map.of(
            "fga.mod",
            "schema: '1.2'\ncontents:\n  - parts/bans.fga\n  - core.fga\n",
            "core.fga",
            "\uFEFF# The core\r\nmodule core\r\ntype user\r\ntype folder\r\ntype document\r\n  relations\r\n    define reader: [user]\r\n",
            "parts/bans.fga",
            """
            module bans

            # type nothing
            extend type folder
              relations
                define banned: [user]
                define guest: [user with at_night]

            type team

            extend type document
              relations
                define parent: [folder]
                define viewer: reader but not banned from parent

            condition at_night(hour: int) {
              hour > 22
            }
            """);

    @TempDir
    Path folder;

    private List<String> viewers(Path model) throws IOException {
        Path tuples = Files.writeString(
                folder.resolve("tuples.csv"),
                """
            user_type,user_id,relation,object_type,object_id
            user,anne,reader,document,1
            user,bo,reader,document,1
            user,bo,banned,folder,f
            folder,f,parent,document,1
            """);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new PermissionsFile(model, "document", "viewer", Set.of(), 9).write(tuples, out);
        return out.toString(StandardCharsets.UTF_8)
                .lines()
                .skip(1)
                .map(line -> line.split(",")[1])
                .toList();
    }

    private Path json(String from, String to) throws IOException {
        assertThat(JSON).contains(from);
        return Files.writeString(folder.resolve("model.json"), JSON.replace(from, to));
    }

    static Path modules(Path folder, String from, String to) throws IOException {
        Files.createDirectories(folder.resolve("parts"));
        for (Map.Entry<String, String> file : MODULES.entrySet()) {
            Files.writeString(folder.resolve(file.getKey()), file.getValue().replace(from, to));
        }
        return folder.resolve("fga.mod");
    }

    @ParameterizedTest
    @CsvSource({
        "computedUserset, computed_userset",
        "'parent\"}, \"computedUserset', 'parent\"}, \"computed_userset'",
        "tupleToUserset, tuple_to_userset",
        "directly_related_user_types, directlyRelatedUserTypes",
        "type_definitions, typeDefinitions",
        "schema_version, schemaVersion"
    })
    void eachFieldHasBothSpellings(String from, String to) throws IOException {
        assertThat(viewers(json(from, to))).containsExactly("anne");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
        {"relation": "banned"}  | {"relation": "baned"}                        | has a relation baned
        {"relation": "banned"}  | {"relatoin": "banned"}                       | document#viewer
        {"relation": "parent"}  | {"relation": "parnet"}                       | document#parnet
        {"relation": "reader"}  | {"relation": "raeder"}                       | document#raeder
        {"relation": "reader"}  | {"relation": "viewer"}                       | defined by itself
        "banned": {"directly    | "baned": {"directly                          | no directly_related_user_types
        "condition": ""         | "condition": "at_night"                      | condition at_night
        "user", "condition": "" | "usr"                                        | type usr
        "user", "condition": "" | "user", "relation": "friend"                 | user#friend
        "user", "condition": "" | "folder", "relation": "banned"               | no entry point
        "condition": ""         | "relation": "x", "wildcard": {}              | both a wildcard and a userset
        "condition": ""         | "wildcard": true                             | must be a JSON object
        [{"type": "folder"}]    | [{"type": "folder", "wildcard": {}}]         | only plain objects
        "union": null           | "computedUserset": {"relation": "parent"}    | exactly one of
        "this": {}, "union": null | "union": {"child": [{"this": {}}]}         | only one child
        "this": {}, "union": null | "computedUserset": {"relation": "parent"}  | takes no tuples
        "subtract"              | "substract"                                  | exactly one of
        {"type": "user"},       | {"type": "user"}, {"type": "folder"},        | type folder twice
        {"type": "user"},       | {"type": "user"}, {"type": "self"},          | type 'self'
        {"type": "user"},       | {"type": "user"}, {"type": "a:b"},           | type 'a:b'
        "1.1",                  | "1.1", "schemaVersion": "1.1",               | both
        "1.1",                  | "1.1", "conditions": {"a": {"name": "b"}},   | Condition a
        "1.1"                   | "1.0"                                        | 1.1 or 1.2
        """)
    void whatTheServerRefusesIsRefused(String from, String to, String reason) {
        assertThatThrownBy(() -> viewers(json(from, to)))
                .isInstanceOf(SetupException.class)
                .hasMessageContainingAll("model.json", reason);
    }

    @Test
    void modulesAreCombined() throws IOException {
        assertThat(viewers(modules(folder, "", ""))).containsExactly("anne");
        assertThatThrownBy(() -> viewers(folder.resolve("core.fga"))).hasMessageContaining("name the fga.mod");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
        extend type folder | type folder          | defines type folder again
        extend type folder | extend type cabinet  | parts/bans.fga extends type cabinet
        define parent      | define reader        | document#reader again
        but not banned     | but not baned        | has a relation baned
        but not banned     | but but              | Module parts/bans.fga
        module core        | model                | core.fga is no module
        - core.fga         | - ../core.fga        | in its folder or below
        - core.fga         | - gone.fga           | gone.fga
        1.2                | 1.1                  | schema: '1.2'
        contents           | content              | a list of files
        """)
    void modulesThatDoNotFitAreRefused(String from, String to, String reason) {
        assertThatThrownBy(() -> viewers(modules(folder, from, to)))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(reason);
    }
}
