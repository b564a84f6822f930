package io.github.camelpipeline.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.support.DefaultComponent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Shows which changes to endpoints, Kamelets, templates, commands and web routes the guard refuses. */
class SettingsSurfaceTest {
    private static final String CATALOG =
            """
            {"component": {"scheme": "sample", "syntax": "sample:table", "producerOnly": false},
             "componentProperties": {"pool": {"javaType": "long"}},
             "headers": {"CamelCount": {"javaType": "Long"}},
             "properties": {"size": {"javaType": "int", "defaultValue": 10},
                            "mode": {"javaType": "Mode", "required": false, "enum": ["a", "b"]}}}
            """;
    private static final String KAMELET =
            """
            metadata: {name: sample}
            spec:
              definition:
                required: [url]
                properties: {url: {type: string}, size: {type: integer, default: 10}, mode: {enum: [a, b]}}
            """;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            "sample"              | "other"                                    | sample is gone
            "producerOnly": false | "producerOnly": true                       | consumer is gone
            "pool"                | "pools"                                    | component option pool is gone
            CamelCount            | CamelTotal                                 | header CamelCount is gone
            "size"                | "length"                                   | option size is gone
            10                    | 20                                         | lost [default "10"]
            "int"                 | "short"                                    | lost [type int]
            "a", "b"              | "a"                                        | lost [value "b"]
            "required": false     | "required": true                           | mode has become required
            "size"                | "key": {"required": true}, "size"          | key has become required
            "size"                | "key": {"required": false}, "size"         |
            "a", "b"              | "a", "b", "c"                              |
            """)
    void judgesAnEndpoint(String text, String replacement, String complaint) throws Exception {
        assertVerdict(
                CamelSurface.ofEndpoints(List.of(CATALOG)),
                CamelSurface.ofEndpoints(List.of(CATALOG.replace(text, replacement))),
                complaint);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            sample         | other                     | sample is gone
            size           | length                    | property size is gone
            10             | 20                        | lost [default "10"]
            integer        | string                    | lost [type integer]
            [a, b]         | [a]                       | lost [value "b"]
            {type: string} | {type: string, enum: [x]} | lost [any value]
            [url]          | [url, mode]               | mode has become required
            [url]          | []                        |
            mode:          | key: {}, mode:            |
            """)
    void judgesAKamelet(String text, String replacement, String complaint) throws Exception {
        assertVerdict(
                CamelSurface.ofKamelets(List.of(KAMELET)),
                CamelSurface.ofKamelets(List.of(KAMELET.replace(text, replacement))),
                complaint);
    }

    @Test
    void seesADefaultThatChangedWithoutTheCatalog() throws Exception {
        List<String> catalogs = ProductFiles.texts("META-INF/io/github/camelpipeline", "pipeline.json");
        try (DefaultCamelContext context = new DefaultCamelContext()) {
            Surface released = CamelSurface.ofDefaults(catalogs, context);
            context.getComponent("pipeline", DefaultComponent.class).setLazyStartProducer(true);

            assertVerdict(released, CamelSurface.ofDefaults(catalogs, context), "lazyStartProducer has lost");
        }
    }

    @Test
    void judgesATemplate() throws Exception {
        Surface optional = template(one -> one.templateOptionalParameter("size"));
        Surface required = template(one -> one.templateParameter("size"));
        Surface ten = template(one -> one.templateParameter("size", "10"));
        Surface without = template(one -> {});

        assertVerdict(optional, without, "parameter size is gone");
        assertVerdict(optional, required, "size has become required");
        assertVerdict(without, required, "size has become required");
        assertVerdict(ten, template(one -> one.templateParameter("size", "20")), "lost [default \"10\"]");
        assertVerdict(without, optional, null);
        assertVerdict(required, ten, null);
    }

    @Test
    void judgesACommand() {
        Surface released = command("copy", size());

        assertVerdict(released, command("move", size()), "sample copy is gone");
        assertVerdict(released, command("copy", size().names("--size")), "flag -s is gone");
        assertVerdict(released, command("copy", size().defaultValue("20")), "lost [default \"10\"]");
        assertVerdict(released, command("copy", size().arity("2")), "takes 1");
        assertVerdict(released, command("copy", size(), key().required(true)), "--key has become required");
        assertVerdict(released, command("copy", size(), key()), null);
    }

    @Test
    void missesAPathOrMethodThatTheSiteDoesNotServe() throws Exception {
        Surface released = Surface.parse("GET /health\nGET /gone\nPOST /metrics\nGET /pipelines/api/pause\n");

        assertThat(released.breaksIn(WebSurface.of(released.owners())))
                .containsExactly("GET /gone is gone", "GET /pipelines/api/pause is gone", "POST /metrics is gone");
    }

    /** A null complaint stands for a change that is allowed. */
    private static void assertVerdict(Surface before, Surface after, String complaint) {
        assertThat(after.toText()).isNotEqualTo(before.toText());
        List<String> breaks = Surface.parse(before.toText()).breaksIn(after);
        if (complaint == null) {
            assertThat(breaks).isEmpty();
        } else {
            assertThat(breaks).anySatisfy(found -> assertThat(found).contains(complaint));
        }
    }

    private static Surface template(Consumer<RouteTemplateDefinition> parameters) throws Exception {
        return CamelSurface.ofTemplates(new RouteBuilder() {
            @Override
            public void configure() {
                RouteTemplateDefinition template = routeTemplate("sample").templateParameter("table");
                parameters.accept(template);
                template.from("direct:in").to("direct:out");
            }
        });
    }

    private static OptionSpec.Builder size() {
        return OptionSpec.builder("-s", "--size").type(int.class).defaultValue("10");
    }

    private static OptionSpec.Builder key() {
        return OptionSpec.builder("--key").type(String.class);
    }

    private static Surface command(String name, OptionSpec.Builder... options) {
        CommandSpec child = CommandSpec.create();
        for (OptionSpec.Builder option : options) {
            child.addOption(option.build());
        }
        return CommandSurface.of(
                new CommandLine(CommandSpec.create().name("sample").addSubcommand(name, child)));
    }
}
