package io.github.camelpipeline.routes.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.dsl.Steps;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.routes.flow.Diagram;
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
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipelineCheckTest {
    private static final String READ = "pipeline:t?url=a&incrementalColumn=id&checkpointUrl=b";
    private static final String WRITE = "pipeline:t?url=b";

    @TempDir
    Path folder;

    /** Routes with a semicolon between them, each a chain of URIs or XML elements. */
    private RouteModel model(String routes) throws Exception {
        StringBuilder xml = new StringBuilder("<routes>\n");
        int number = 0;
        for (String route : routes.replace("READ", READ)
                .replace("WRITE", WRITE)
                .replace("&", "&amp;")
                .split(" ; ")) {
            List<String> steps = List.of(route.split(" -> "));
            xml.append("<route id='r")
                    .append(++number)
                    .append("'><from uri=\"")
                    .append(steps.get(0))
                    .append("\"/>\n");
            steps.stream().skip(1).forEach(step -> xml.append(
                            step.startsWith("<") ? step : "<to uri=\"" + step + "\"/>")
                    .append('\n'));
            xml.append("</route>\n");
        }
        return new RouteModel(List.of(Files.writeString(folder.resolve("r.xml"), xml + "</routes>")), Map.of());
    }

    private static List<String> rules(List<Finding> findings) {
        return findings.stream()
                .filter(finding -> finding.severity() != Finding.Severity.NOTE)
                .map(Finding::rule)
                .distinct()
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            textBlock =
                    """
            ~~                 | READ -> pipeline-cleanse:a?column.x=trim -> direct:a ; direct:a -> WRITE
            duplicate-id       | READ -> <log id='a' message='x'/> -> <log id='a' message='x'/> -> WRITE
            duplicate-name     | READ -> pipeline-cleanse:a?column.x=trim -> pipeline-convert:a?column.x=int -> WRITE
            duplicate-name     | READ&checkpointName=x -> WRITE ; READ&checkpointName=x -> WRITE
            missing-target     | READ -> WRITE -> direct:b
            unreachable        | READ -> WRITE ; direct:a -> WRITE
            no-source          | direct:a -> WRITE
            cycle,fan-in       | READ -> direct:a ; direct:a -> WRITE -> direct:b ; direct:b -> direct:a
            self-loop          | READ -> direct:a ; direct:a -> WRITE -> <filter><constant>false</constant><to uri='direct:a'/></filter>
            no-sink            | READ -> pipeline-cleanse:a?column.x=trim
            doubled-edge       | READ -> WRITE -> WRITE
            fan-in             | READ -> direct:a ; READ -> direct:a ; direct:a -> WRITE
            type               | file:in -> pipeline-cleanse:a?column.x=trim -> WRITE&operation=upsert
            type               | READ -> <convertBodyTo type='java.lang.Integer'/> -> WRITE
            ~~                 | file:in -> <unmarshal><custom ref='pipelineCsv'/></unmarshal> -> <split><simple>${body}</simple><to uri='pipeline-cleanse:a?column.x=trim'/><to uri='WRITE&loadOnce=true'/></split>
            resilience         | READ&onFailure=restart&maxRestarts=0 -> WRITE
            resilience         | READ -> <onException><exception>java.lang.Exception</exception><redeliveryPolicy redeliveryDelay='5'/></onException> -> WRITE
            parallel-drop      | READ -> pipeline-transform:a?whenFull=dropOldest -> WRITE
            unknown-option     | READ&batchSzie=1 -> WRITE
            unknown-option     | timer:a?periud=1 -> WRITE
            unknown-component  | READ -> WRITE -> pipelin:t
            wrong-value        | READ -> WRITE&operation=merge
            wrong-value        | READ -> pipeline-cleanse:a?column.x=trimm -> WRITE
            unused-option      | READ&operation=upsert -> WRITE
            leaves-transaction | READ -> seda:a ; seda:a -> WRITE
            repeated-insert    | READ -> pipeline:t?url=c
            repeated-insert    | file:in -> WRITE
            silent-drop        | READ -> <onException><exception>java.lang.Exception</exception><handled><constant>true</constant></handled></onException> -> WRITE
            """)
    void eachRuleFindsItsFaultAndNoOther(String rules, String routes) throws Exception {
        try (RouteModel model = model(routes)) {
            assertThat(rules(PipelineCheck.of(model).run())).containsExactlyInAnyOrderElementsOf(Names.list(rules));
        }
    }

    @Test
    void theRulesForThreadsAreAdviceThatCanBeTurnedOff() throws Exception {
        try (RouteModel model = model("READ -> pipeline-transform:a?parallelism=100000 -> WRITE")) {
            assertThat(rules(PipelineCheck.of(model).run()))
                    .containsExactlyInAnyOrder("parallel-queue", "parallel-order", "parallel-threads");
            assertThat(rules(PipelineCheck.of(model).withoutExtendedRules().run()))
                    .isEmpty();
        }
    }

    @Test
    void aFindingHasItsPlaceAndRemedyAndTwoRoutesMayNotShareAnId() throws Exception {
        try (RouteModel model = model("READ -> WRITE&batchSzie=1")) {
            assertThat(PipelineCheck.of(model).run().get(1))
                    .hasToString(
                            folder.resolve("r.xml")
                                    + ":3: error [unknown-option] route r1: pipeline:t has no option batchSzie. Correct its name. Did you mean batchSize?");
        }
        try (RouteModel twice = new RouteModel(
                List.of(folder.resolve("r.xml"), Files.copy(folder.resolve("r.xml"), folder.resolve("s.xml"))),
                Map.of())) {
            assertThat(rules(PipelineCheck.of(twice).run())).contains("duplicate-id");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            READ -> direct:a ; direct:a -> WRITE           | Exactly once
            READ -> WRITE -> pipeline:u?url=c              | At least once, because pipeline:u
            READ -> WRITE&username=other                   | At least once, because pipeline:t
            pipeline:t?url=a&incrementalColumn=id -> WRITE | At least once, because its position is in a file
            pipeline:t?url=a&checkpointUrl=b -> WRITE      | At least once, because it keeps no position
            READ -> <wireTap uri='WRITE'/>                 | No guarantee
            """)
    void eachReaderIsToldItsGuarantee(String routes, String verdict) throws Exception {
        try (RouteModel model = model(routes)) {
            assertThat(PipelineCheck.of(model).run())
                    .filteredOn(finding -> finding.rule().equals("guarantee"))
                    .singleElement()
                    .extracting(Finding::message)
                    .asString()
                    .startsWith(verdict);
        }
    }

    @Test
    void oneEdgeCanBeAskedAbout() throws Exception {
        try (RouteModel model = model("file:in -> direct:a ; direct:a -> direct:b ; direct:b -> log:x")) {
            PipelineCheck check = PipelineCheck.of(model);

            assertThat(check.canConnect("r1", WRITE)).isTrue();
            assertThat(check.cannotConnect("r1", "pipeline-cleanse:a"))
                    .contains("pipeline-cleanse:a cannot take a file");
            assertThat(check.cannotConnect("r3", "direct:a")).contains("The routes would form a cycle");
            assertThat(check.cannotConnect("r3", "direct:b")).contains("The route would call itself");
            assertThat(check.cannotConnect("r3", "direct:c")).contains("No route starts at direct:c");
        }
    }

    @Test
    void connectingFollowsTheColumnsAndMovesNothing() throws Exception {
        String url = "jdbc:h2:" + folder.resolve("db");
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            sql.execute(
                    "CREATE TABLE s (id BIGINT, name VARCHAR(50), note VARCHAR(50), old INT, extra INT); INSERT INTO s (id) VALUES (1)");
            sql.execute(
                    "CREATE TABLE t (id INT, name VARCHAR(9), note VARCHAR(9), renamed INT NOT NULL, needed INT NOT NULL)");

            try (RouteModel model = model(
                    "pipeline:s?url=%1$s&incrementalColumn=id&checkpointUrl=%1$s -> pipeline-cleanse:a?column.note=truncate(9)&column.nmae=trim -> pipeline-transform:b?rename.old=renamed -> pipeline:t?url=%1$s"
                            .formatted(url))) {
                assertThat(PipelineCheck.of(model).connect().run())
                        .filteredOn(finding -> !finding.rule().equals("guarantee"))
                        .extracting(Finding::message)
                        .containsExactlyInAnyOrder(
                                "No index of PUBLIC.S begins with ID, so each poll scans the table",
                                "The rows have no column nmae",
                                "Table PUBLIC.T has no column EXTRA",
                                "Column ID of PUBLIC.T is integer, but gets long",
                                "Column NAME of PUBLIC.T is text(9), but gets text(50)",
                                "Nothing fills NEEDED of PUBLIC.T, which is NOT NULL");
            }
            assertThat(sql.executeQuery(
                                    "SELECT 1 FROM t UNION SELECT 1 FROM information_schema.tables WHERE table_name LIKE 'PIPE%'")
                            .next())
                    .isFalse();
        }
    }

    @Test
    void aCheckAtStartStopsRoutesInJava() throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            RouteBuilder.addRoutes(context, r -> r.from("timer:a?delay=60000")
                    .routeId("a")
                    .to(Steps.transform("t").parallelism(100_000).in(r))
                    .to("direct:nowhere"));
            PipelineCheck.atStart(context);

            assertThat(rules(PipelineCheck.of(context).run()))
                    .contains("parallel-threads", "missing-target")
                    .doesNotContain("unknown-option", "wrong-value");
            assertThatThrownBy(context::start).hasStackTraceContaining("No route starts at direct:nowhere");
        }
    }

    @Test
    void diagramsShowDescriptionsSubPipelinesAndErrorPathsAsText() throws Exception {
        try (RouteModel model = model(
                "READ&password=hunter2 -> <onException><exception>io.github.camelpipeline.RowException</exception><to uri='pipeline-dead-letter:t'/></onException> -> <to description='a\"]>`b`' uri='direct:a'/> ; direct:a -> <split><simple>${body}</simple><to uri='ftp://u:hunter2@h/x'/></split>")) {
            assertThat(Diagram.text(model))
                    .isEqualTo(
                            """
                    r1
                      Read table t
                      a"]>`b` (Run a)
                        r2
                          For each of ${body}
                            Send to ftp:u:xxxxxx@h/x
                      ! For each bad row
                        Keep as a dead letter in t
                    """);
            assertThat(Diagram.mermaid(model))
                    .contains(
                            "step0[\"a#34;#93;#62;#96;b#96;<br>Run a\"]",
                            "from0 --> step0",
                            "step0 ==> from1",
                            "from0 -. on failure .-> step1",
                            "subgraph step3")
                    .doesNotContain("hunter2");
        }
    }
}
