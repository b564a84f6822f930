package io.github.camelpipeline.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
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
                        + new ObjectMapper()
                                .readTree(catalog)
                                .at("/component/version")
                                .asText()
            };
        }
    }
}
