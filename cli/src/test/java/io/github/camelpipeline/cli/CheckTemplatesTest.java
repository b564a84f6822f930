package io.github.camelpipeline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.routes.PipelineTemplates;
import io.github.camelpipeline.routes.check.Finding;
import io.github.camelpipeline.routes.check.PipelineCheck;
import io.github.camelpipeline.routes.flow.RouteModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.builder.TemplatedRouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.main.PropertiesRouteTemplateParametersSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks see into Kamelets and route templates. */
class CheckTemplatesTest {
    private static final String SOURCE = "kamelet:pipeline-table-source?url=a&table=t&checkpointUrl=b&password=hunter2";
    private static final String SINK = "kamelet:pipeline-table-sink?table=t&password=hunter2&url=";
    private static final String ONCE =
            "Exactly once, because its position commits in the same transaction as pipeline:";

    @TempDir
    Path folder;

    private String check(Path file) throws Exception {
        Map<String, String> properties =
                Map.of("camel.component.kamelet.location", "classpath:kamelets,file:" + folder);
        try (RouteModel model = new RouteModel(List.of(file), properties)) {
            return PipelineCheck.of(model).run().toString();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pipe.yaml", "template.properties", "sql-dead-letters.yaml"})
    void theExamplesAreExactlyOnce(String example) throws Exception {
        assertThat(check(Path.of("../examples", example)))
                .contains(example, ONCE + "orders")
                .doesNotContain("warning [", "error [");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            NEW    | to: SINKb                            | Exactly once
            NEW    | to: SINKc                            | At least once, because pipeline:t is not known
            NEW    | to: SINKc                            | r.yaml:4: warning [repeated-insert]
            SOURCE | to: SINKb                            | At least once, because it keeps no position
            NEW    | to: SINKb&operation=merge            | r.yaml:4: error [wrong-value]
            NEW    | kamelet: pipeline-table-sink?table=t&url=b | Exactly once
            NEW    | to: kamelet:mine                     | Exactly once
            NEW    | to: kamelet:mine?second=t            | pipeline:t may get the same rows twice
            NEW    | to: kamelet:absent                   | Cannot tell, because kamelet:absent cannot be read
            NEW    | to: kamelet:pipeline-table-sink?url=b | [unseen-kamelet] route route1: kamelet:pipeline-table-sink is not given table
            NEW    | doTry: {steps: [{to: "SINKb"}], doCatch: [{exception: [java.lang.Exception], steps: [{log: x}]}]} | No guarantee
            NEW    | doTry: {steps: [{to: "SINKb"}], doFinally: {steps: [{to: "kamelet:mine"}]}} | At least once
            NEW    | circuitBreaker: {steps: [{to: "SINKb"}], onFallback: {steps: [{log: x}]}} | No guarantee
            kamelet:absent | to: SINKb                    | Cannot tell, because it does not see into kamelet:absent
            """)
    void kameletsAreCheckedWithTheirParameters(String from, String step, String finding) throws Exception {
        Files.writeString(
                folder.resolve("mine.kamelet.yaml"),
                """
                apiVersion: camel.apache.org/v1
                kind: Kamelet
                metadata:
                  name: mine
                spec:
                  definition:
                    properties:
                      second:
                        type: string
                        default: u
                  template:
                    from:
                      uri: kamelet:source
                      steps:
                        - to: "kamelet:pipeline-table-sink?url=b&table=t"
                        - to: "pipeline:{{second}}?url=b"
                """);
        String route = "- from:\n    uri: %s\n    steps:\n      - %s\n"
                .formatted(from, step)
                .replace("NEW", "SOURCE&incrementalColumn=id")
                .replace("SOURCE", SOURCE)
                .replace("SINK", SINK);

        assertThat(check(Files.writeString(folder.resolve("r.yaml"), route)))
                .contains(finding)
                .doesNotContain("hunter2");
    }

    @Test
    void eachTemplatedRouteOfAFileHasItsOwnVerdict() throws Exception {
        String routes =
                """
                - routeTemplate:
                    id: copy
                    parameters:
                      - name: target
                    from:
                      uri: "pipeline:t?url=a&incrementalColumn=id&checkpointUrl=b"
                      steps:
                        - to: "pipeline:t?url={{target}}"
                - templatedRoute:
                    routeTemplateRef: copy
                    routeId: same
                    parameters:
                      - {name: target, value: b}
                - templatedRoute:
                    routeTemplateRef: copy
                    routeId: other
                    parameters:
                      - {name: target, value: c}
                """;
        Path file = folder.resolve("r.yaml");

        assertThat(check(Files.writeString(file, routes)))
                .contains("route same: Exactly once", "route other: At least once");
        assertThatThrownBy(() -> check(Files.writeString(file, routes.replace("{name: target", "{name: targt"))))
                .hasMessage("The route template copy needs the parameter target");
    }

    @Test
    void aCheckAtStartFindsAnErrorInAKamelet() throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            RouteBuilder.addRoutes(context, b -> b.from("direct:a").to(SINK + "b&operation=merge"));
            PipelineCheck.atStart(context);

            assertThatThrownBy(context::start).hasStackTraceContaining("[wrong-value]");
        }
    }

    @Test
    void connectingFollowsTheColumnsThroughKamelets() throws Exception {
        String url = "jdbc:h2:mem:checkColumns";
        try (Connection database = DriverManager.getConnection(url);
                Statement sql = database.createStatement();
                RouteModel model = new RouteModel(
                        List.of(Path.of("../examples/pipe.yaml")), Map.of("source", url, "target", url))) {
            sql.execute("CREATE TABLE orders (id INT PRIMARY KEY)");

            assertThat(PipelineCheck.of(model).connect().run())
                    .extracting(Finding::message)
                    .contains("The rows have no column email");
        }
    }

    @Test
    void javaRoutesHaveTheSameFindingsBeforeAndAfterTheStart() throws Exception {
        String url = "jdbc:h2:mem:checkTemplates";
        try (Connection database = DriverManager.getConnection(url);
                Statement sql = database.createStatement();
                CamelContext context = new DefaultCamelContext()) {
            for (String table : List.of("s", "t", "u")) {
                sql.execute("CREATE TABLE " + table + " (id INT PRIMARY KEY, a VARCHAR(9))");
            }
            PropertiesRouteTemplateParametersSource later = new PropertiesRouteTemplateParametersSource();
            Map.of("templateId", "pipeline-mirror", "from", url, "to", url, "table", "s")
                    .forEach((name, value) -> later.addParameter("later", name, value));
            context.getRegistry().bind("later", later);
            context.setAutoStartup(false);
            context.addRoutes(new PipelineTemplates());
            TemplatedRouteBuilder.builder(context, "pipeline-table-to-table")
                    .routeId("made")
                    .parameters(Map.of("from", url, "to", url, "table", "t", "incrementalColumn", "id"))
                    .add();
            RouteBuilder.addRoutes(
                    context, b -> b.from("pipeline:s?incrementalColumn=id&url=" + url + "&checkpointUrl=" + url)
                            .routeId("own")
                            .kamelet("pipeline-cleanse-action?columns=RAW(a=trim)")
                            .to("kamelet:pipeline-table-sink?table=u&url=RAW(" + url + ")"));
            List<Finding> before = PipelineCheck.of(context).run();
            context.start();

            assertThat(before.toString())
                    .contains("route made: " + ONCE + "t", "route own: " + ONCE + "u", "route later: " + ONCE + "s");
            assertThat(PipelineCheck.of(context).run()).containsExactlyInAnyOrderElementsOf(before);
        }
    }
}
