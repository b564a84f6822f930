package io.github.camelpipeline.routes.internal.arguments;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.DatabaseFiles;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.value.Secrets;
import io.github.camelpipeline.routes.OptionException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A JDBC URL or connection string as a user typed it. It prints without its password. */
public final class DatabaseArgument {
    private final String url;

    public DatabaseArgument(String text) {
        url = Pools.jdbcUrl(EnvironmentVariables.resolveInUrl(text));
        if (!url.startsWith("jdbc:")) {
            throw new OptionException(
                    this + " is not a JDBC URL: write one such as jdbc:sqlite:shop.db or"
                            + " jdbc:postgresql://HOST/DATABASE?user=NAME, a SQL Server connection string, or for copy a .csv, .tsv, .jsonl or .xlsx file");
        }
    }

    public String url() {
        return url;
    }

    /** Refuses a database file that is missing, since an embedded driver would create an empty one for a mistyped path. */
    public DatabaseArgument requireExisting() {
        DatabaseFiles.requireExisting(url);
        return this;
    }

    /** Refuses a database file that cannot be written, since its driver would print a stack trace or blame a table. */
    public DatabaseArgument requireWritable(boolean mayBeNew) {
        if (!mayBeNew) {
            requireExisting();
        }
        DatabaseFiles.of(url)
                .map(Path::toAbsolutePath)
                .flatMap(file -> Stream.of(file, file.getParent())
                        .filter(path -> Files.exists(path) && !Files.isWritable(path))
                        .findFirst())
                .ifPresent(path -> {
                    throw new SetupException(
                            "This user may not write to " + path + ": allow that, or change the URL " + this);
                });
        return this;
    }

    @Override
    public String toString() {
        return Secrets.mask(url);
    }
}
