package io.github.camelpipeline.routes;

import io.github.camelpipeline.PipelineCsvDataFormat;
import io.github.camelpipeline.RowException;
import java.util.stream.Stream;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteTemplateDefinition;

/** Route templates for the usual jobs. Their checkpoints and dead letters are in the target, under the table's name. */
public class PipelineTemplates extends RouteBuilder {
    private static final String LETTERS = "pipeline-dead-letter:{{table}}?url=RAW({{to}})";
    private static final String READER =
            "pipeline:{{table}}?url=RAW({{from}})&filter=RAW({{?filter}})&columns={{?columns}}&repeatInterval={{?repeatInterval}}";
    private static final String CHECKPOINT = "&checkpointUrl=RAW({{to}})&checkpointName={{table}}";
    private static final String WRITER =
            "pipeline:{{table}}?url=RAW({{to}})&allowIdentityInsert=true&operation={{?operation}}&keyColumns={{?keyColumns}}";

    @Override
    public void configure() {
        write(
                template("table-to-table", "incrementalColumn"),
                READER + CHECKPOINT + "&incrementalColumn={{?incrementalColumn}}",
                "");
        write(template("mirror"), READER + CHECKPOINT + "&fullReload=true&keyColumns={{?keyColumns}}", "");
        write(
                template("file-to-table"),
                "file:{{from}}?readLock=changed&move=.done&moveFailed=.failed",
                "&loadOnce=true");
        template("table-to-file", "incrementalColumn")
                .templateParameter("checkpointDirectory", ".pipeline/checkpoints")
                .from(
                        READER
                                + "&incrementalColumn={{?incrementalColumn}}&checkpointName={{table}}&checkpointDirectory={{checkpointDirectory}}")
                .marshal(PipelineCsvDataFormat.NAME)
                .to("file:{{to}}?fileName={{table}}-${exchangeId}.csv&tempPrefix=.");
        write(template("replay"), LETTERS + "&repeatInterval={{?repeatInterval}}", "");
    }

    private RouteTemplateDefinition template(String name, String... further) {
        RouteTemplateDefinition template =
                routeTemplate("pipeline-" + name).templateParameter("to").templateParameter("table");
        Stream.concat(Stream.of("filter", "columns", "repeatInterval", "operation", "keyColumns"), Stream.of(further))
                .forEach(template::templateOptionalParameter);
        return name.equals("replay") ? template : template.templateParameter("from");
    }

    private static void write(RouteTemplateDefinition template, String source, String options) {
        template.from(source)
                .onException(RowException.class)
                .handled(true)
                .to(LETTERS)
                .end()
                .to(WRITER + options);
    }
}
