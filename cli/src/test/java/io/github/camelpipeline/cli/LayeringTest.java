package io.github.camelpipeline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    @Test
    void theCommandUsesNoInternalsOfTheComponent() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            assertThat(files.filter(Files::isRegularFile)).isNotEmpty().allSatisfy(file -> assertThat(
                            Files.readString(file))
                    .as("%s", file)
                    .doesNotContain("camelpipeline.internal."));
        }
    }
}
