package io.github.camelpipeline.internal.database.connection;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Secrets;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The files of embedded databases, whose drivers would create an empty one for a mistyped path. */
public final class DatabaseFiles {
    private static final Pattern SQLITE_FILE = Pattern.compile("(?i)jdbc:sqlite:(file:(?://(?=/))?)?([^:?][^?]*).*");
    // A prefix of one letter is a drive; a longer one is a server, memory or another file system.
    private static final Pattern H2_FILE = Pattern.compile("jdbc:h2:(?:file:)?(?!\\w{2,}:)([^;]+).*");

    private DatabaseFiles() {}

    /** Refuses a URL whose file is missing. */
    public static void requireExisting(String url) {
        Optional<Path> file = of(url);
        if (file.isPresent() && !Files.exists(file.get())) {
            throw new SetupException("There is no database file " + file.get() + ": correct the URL "
                    + Secrets.mask(url)
                    + (file.get().toString().endsWith(".mv.db.mv.db") ? ", to which H2 adds .mv.db by itself" : ""));
        }
    }

    /** Whether the URL has a script, which may make the tables of a new database. */
    public static boolean createsTables(String url) {
        return url.toUpperCase(Locale.ROOT).contains(";INIT=");
    }

    public static Optional<Path> of(String url) {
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
}
