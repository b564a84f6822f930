package io.github.camelpipeline.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.CommandModel;
import io.github.camelpipeline.routes.PipelineTemplates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

/** Compares the build with the last release. With -Dpipeline.api.write, a build that passes becomes the baseline. */
class ReleasedApiTest {
    private static final Path BASELINE = Path.of("src/test/resources/released");
    private static final String CATALOGS = "META-INF/io/github/camelpipeline";

    @Test
    void javaTypesAndMembersAreKept() throws Exception {
        check("java.txt", JavaSurface.of(ProductFiles.classes("io.github.camelpipeline")));
    }

    @Test
    void endpointOptionsAndHeadersAreKept() throws Exception {
        check("endpoints.txt", CamelSurface.ofEndpoints(ProductFiles.texts(CATALOGS, ".json")));
    }

    @Test
    void newEndpointsStartWithTheSameValues() throws Exception {
        try (DefaultCamelContext context = new DefaultCamelContext()) {
            check("defaults.txt", CamelSurface.ofDefaults(ProductFiles.texts(CATALOGS, ".json"), context));
        }
    }

    @Test
    void kameletPropertiesAreKept() throws Exception {
        check("kamelets.txt", CamelSurface.ofKamelets(ProductFiles.texts("kamelets", ".kamelet.yaml")));
    }

    @Test
    void templateParametersAreKept() throws Exception {
        check("templates.txt", CamelSurface.ofTemplates(new PipelineTemplates()));
    }

    @Test
    void commandsAndFlagsAreKept() throws Exception {
        check("commands.txt", CommandSurface.of(CommandModel.read()));
    }

    @Test
    void webRoutesAreKept() throws Exception {
        check("web.txt", WebSurface.of(released("web.txt").owners()));
    }

    private static Surface released(String file) throws IOException {
        return Surface.parse(Files.readString(BASELINE.resolve(file)));
    }

    private static void check(String file, Surface built) throws IOException {
        Surface released = released(file);
        assertThat(released.breaksIn(built))
                .withFailMessage(() -> "These changes break programs written against the last release (" + file + "):\n"
                        + String.join("\n", released.breaksIn(built)))
                .isEmpty();
        if (System.getProperty("pipeline.api.write") != null) {
            Files.writeString(BASELINE.resolve(file), built.toText());
        }
        assertThat(released(file).owners()).as("The baseline in " + file).isNotEmpty();
    }
}
