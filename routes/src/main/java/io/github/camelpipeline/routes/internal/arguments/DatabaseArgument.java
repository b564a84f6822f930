package io.github.camelpipeline.routes.internal.arguments;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.value.Secrets;
import io.github.camelpipeline.routes.OptionException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A JDBC URL or connection string as a user typed it. It prints without its password. */
public final class DatabaseArgument {
    private static final Pattern SQLITE_FILE = Pattern.compile("(?i)jdbc:sqlite:(file:(?://(?=/))?)?([^:?][^?]*).*");
    // A prefix of one letter is a drive; a longer one is a server, memory or another file system.
    private static final Pattern H2_FILE = Pattern.compile("jdbc:h2:(?:file:)?(?!\\w{2,}:)([^;]+).*");

    private final String url;

    public DatabaseArgument(String text) {
        url = Pools.jdbcUrl(EnvironmentVariables.resolve(text));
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
        Optional<Path> file = file();
        if (file.isPresent() && !Files.exists(file.get())) {
            throw new SetupException("There is no database file " + file.get() + ": correct the URL " + this
                    + (file.get().toString().endsWith(".mv.db.mv.db") ? ", to which H2 adds .mv.db by itself" : ""));
        }
        return this;
    }

    /** Refuses a database file that cannot be written, since its driver would print a stack trace or blame a table. */
    public DatabaseArgument requireWritable(boolean mayBeNew) {
        if (!mayBeNew) {
            requireExisting();
        }
        file().map(Path::toAbsolutePath)
                .flatMap(file -> Stream.of(file, file.getParent())
                        .filter(path -> Files.exists(path) && !Files.isWritable(path))
                        .findFirst())
                .ifPresent(path -> {
                    throw new SetupException(
                            "This user may not write to " + path + ": allow that, or change the URL " + this);
                });
        return this;
    }

    private Optional<Path> file() {
        Matcher sqlite = SQLITE_FILE.matcher(url);
        if (sqlite.matches() && !url.contains(":memory:") && !url.contains("mode=memory")) {
            String path = sqlite.group(2);
            return Optional.of(Path.of(
                    sqlite.group(1) == null
                            ? path
                            : URLDecoder.decode(path.replace("+", "%2B"), StandardCharsets.UTF_8)));
        }
        Matcher h2 = H2_FILE.matcher(url);
        if (h2.matches()) {
            String path = h2.group(1);
            return Optional.of(Path.of(
                    (path.startsWith("~") ? System.getProperty("user.home") + path.substring(1) : path) + ".mv.db"));
        }
        return Optional.empty();
    }

    @Override
    public String toString() {
        return Secrets.mask(url);
    }
}
