package io.github.camelpipeline.routes;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Dialects;
import io.github.camelpipeline.internal.value.Secrets;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A database as a user names it. It prints without its password. */
public final class DatabaseUrl {
    private static final Pattern SQLITE_FILE = Pattern.compile("(?i)jdbc:sqlite:(file:(?://(?=/))?)?([^:?][^?]*).*");
    // A prefix of one letter is a drive; a longer one is a server, memory or another file system.
    private static final Pattern H2_FILE = Pattern.compile("jdbc:h2:(?:file:)?(?!\\w{2,}:)([^;]+).*");

    private final String url;

    public DatabaseUrl(String text) {
        url = Dialects.url(Environment.resolve(text));
        if (!url.startsWith("jdbc:")) {
            throw new OptionException(
                    this + " is not a JDBC URL: write one such as jdbc:sqlite:shop.db or"
                            + " jdbc:postgresql://HOST/DATABASE?user=NAME, a SQL Server connection string, or for copy a .csv, .tsv, .jsonl or .xlsx file");
        }
    }

    public String url() {
        return url;
    }

    /** The embedded drivers would answer a mistyped path with a new, empty database. */
    public DatabaseUrl requireExisting() {
        Optional<Path> file = file();
        if (file.isPresent() && !Files.exists(file.get())) {
            throw new SetupException("There is no database file " + file.get() + ": correct the URL " + this
                    + (file.get().toString().endsWith(".mv.db.mv.db") ? ", to which H2 adds .mv.db by itself" : ""));
        }
        return this;
    }

    /** For a database that is written to. Its driver would print traces, or blame a table. */
    DatabaseUrl requireWritable(boolean mayBeNew) {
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
