package io.github.camelpipeline.openfga;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** OpenFGA's own files, which are not part of this repository. */
public final class SharedData {
    private SharedData() {}

    public static Optional<Path> file(String name) {
        return Optional.of(Path.of(System.getProperty("pipeline.test.data", ""), "openfga", name))
                .filter(Files::exists);
    }

    /** Skips the test, and says so, if the file is not there. */
    public static Path require(String name) {
        assumeTrue(file(name).isPresent(), "Set pipeline.test.data to a folder that holds openfga/" + name);
        return file(name).orElseThrow();
    }
}
