package io.github.camelpipeline.openfga;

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
}
