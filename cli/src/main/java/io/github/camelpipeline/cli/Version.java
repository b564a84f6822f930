package io.github.camelpipeline.cli;

import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.io.InputStream;
import picocli.CommandLine;

/** The version in the component's catalog, which every way of building has. */
final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
        try (InputStream catalog =
                Version.class.getResourceAsStream("/META-INF/io/github/camelpipeline/pipeline.json")) {
            return new String[] {
                "pipeline "
                        + Json.MAPPER.readTree(catalog).at("/component/version").asText()
            };
        }
    }
}
