package io.github.camelpipeline.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** A database that runs within the benchmark's JVM, as two files. */
abstract class EmbeddedServer implements Server {
    final Path folder;

    EmbeddedServer() throws IOException {
        folder = Files.createTempDirectory("benchmark");
    }

    @Override
    public String version() throws SQLException {
        try (Connection connection = connect("source")) {
            return connection.getMetaData().getDatabaseProductName() + " "
                    + connection.getMetaData().getDatabaseProductVersion();
        }
    }

    @Override
    public List<Tuning> tunings() {
        return List.of(new Tuning("", "", ""));
    }

    @Override
    public String longTextType() {
        return "TEXT";
    }

    @Override
    public String onConflict(List<String> columns) {
        throw new UnsupportedOperationException(
                "No scenario upserts into " + getClass().getSimpleName());
    }

    @Override
    public void close() throws Exception {
        org.apache.camel.util.FileUtil.removeDir(folder.toFile());
    }
}
