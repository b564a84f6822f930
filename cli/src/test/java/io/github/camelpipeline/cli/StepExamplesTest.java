package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.pipeline;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StepExamplesTest {
    @TempDir
    Path folder;

    private String source;
    private String target;

    @BeforeEach
    void createTables() throws SQLException {
        source = "jdbc:sqlite:" + folder.resolve("shop.db");
        target = "jdbc:sqlite:" + folder.resolve("warehouse.db");
        execute(
                source,
                "CREATE TABLE orders (id INTEGER PRIMARY KEY AUTOINCREMENT, email TEXT, amount TEXT, customer_id INTEGER)",
                "CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT)",
                "INSERT INTO orders VALUES (1, ' A@B.C ', '1.234,5', 7), (2, 'x', '0', 7), (3, 'y', '0,5', 8)",
                "INSERT INTO customers VALUES (7, 'Ann')");
        execute(target, "CREATE TABLE orders (id INTEGER, email TEXT, amount NUMERIC, name TEXT)");
    }

    @Test
    void theFourStepsRunFromYaml() throws Exception {
        Outcome run = pipeline(
                "run", "../examples/steps.yaml", "--property", "source=" + source, "--property", "target=" + target);

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(query(target, "SELECT * FROM orders")).containsExactly("1 a@b.c 1234.5 Ann", "3 y 0.5 Unknown");
    }

    @Test
    void theyAndTheSplitterRunFromXml() throws Exception {
        Path route = Files.writeString(
                folder.resolve("route.xml"),
                """
                <routes><route>
                  <from uri="pipeline:orders?url=%1$s"/>
                  <split><method ref="pipelineBatches" method="split(${body}, 2)"/>
                    <to uri="pipeline-cleanse:a?column.email=trim,replace('@','-')"/>
                    <to uri="pipeline-convert:b?column.amount=decimal('',de-DE)"/>
                    <to uri="pipeline-lookup:customers?url=%1$s&amp;key=customer_id&amp;onMiss=drop"/>
                    <to uri="pipeline-transform:d?drop=customer_id"/>
                    <to uri="pipeline:orders?url=%2$s"/>
                  </split>
                </route></routes>"""
                        .formatted(source, target));

        Outcome run = pipeline("run", route.toString());

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(query(target, "SELECT * FROM orders")).containsExactly("1 A-B.C 1234.5 Ann", "2 x 0 Ann");
    }

    @Test
    void aChildCanAbortTheWholeHierarchy() throws Exception {
        String routes = Files.readString(Path.of("../examples/population.xml"))
                .replace("<split ", "<split stopOnException=\"true\" ");

        Outcome run = pipeline(
                "run", Files.writeString(folder.resolve("abort.xml"), routes).toString());

        assertThat(run.err()).contains("Shandong is done").doesNotContain("China is done");
    }

    @Test
    void eachChildOfAHierarchyKnowsItsParents() {
        Outcome run = pipeline("run", "../examples/population.xml");

        assertThat(run.err())
                .containsSubsequence(
                        "Suzhou, Jiangsu, China",
                        "Wuxi, Jiangsu",
                        "Jiangsu is done",
                        "Qingdao, Shandong",
                        "Shandong is done",
                        "China is done")
                .doesNotContain("Weihai", "Hainan");
    }
}
