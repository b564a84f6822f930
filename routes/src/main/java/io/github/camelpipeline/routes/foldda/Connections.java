package io.github.camelpipeline.routes.foldda;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Pools;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Maps a driver type and a connection string to an endpoint's options, without the password. */
final class Connections {
    private static final Pattern SETTING = Pattern.compile(
            "\\s*([^=;]+?)\\s*=\\s*(\"(?:[^\"]|\"\")*+\"|'(?:[^']|'')*+'|\\{(?:[^}]|}})*+}|[^;]*?)\\s*(?:;|$)");

    private final String side;
    private final List<String> notes;
    private final Map<String, String> settings = new LinkedHashMap<>();

    private Connections(String side, List<String> notes, String text) {
        this.side = side;
        this.notes = notes;
        for (Matcher setting = SETTING.matcher(text); setting.find(); ) {
            settings.put(
                    setting.group(1).toLowerCase(Locale.ROOT),
                    setting.group(2).replaceAll("^\\{(.*)}$|^\"(.*)\"$|^'(.*)'$", "$1$2$3"));
        }
    }

    /** The side, such as {@code source}, begins the names of the placeholders. */
    static Map<String, String> options(String side, String driver, String text, List<String> notes) {
        Connections connection = new Connections(side, notes, text);
        Optional<String> user = connection.take("user id", "uid", "user", "username");
        boolean hasPassword = connection
                .take("password", "pwd", "jet oledb:database password")
                .isPresent();
        Map<String, String> options = new LinkedHashMap<>();
        options.put("url", "RAW(" + connection.url(driver.toLowerCase(Locale.ROOT)) + ")");
        user.ifPresent(name -> options.put("username", "RAW(" + name + ")"));
        if (hasPassword) {
            options.put("password", "RAW({{" + side + ".password}})");
            notes.add("The password is left out: set the property " + side + ".password, or the environment variable "
                    + side.toUpperCase(Locale.ROOT) + "_PASSWORD.");
        }
        return options;
    }

    private String url(String type) {
        String driver = (take("provider").orElse("") + " " + take("driver").orElse("")).toLowerCase(Locale.ROOT);
        Optional<String> dsn = take("dsn", "filedsn");
        if (dsn.isPresent()) {
            return unknown("The ODBC data source " + dsn.get());
        }
        Optional<String> access = Stream.of("data source", "dbq")
                .map(settings::get)
                .filter(path -> path != null && path.matches("(?i).*\\.(accdb|mdb)"))
                .findFirst();
        if (access.isPresent()) {
            notes.add("An Access file needs the UCanAccess driver: add --driver to pipeline run.");
            return "jdbc:ucanaccess://" + access.get().replace('\\', '/');
        }
        Optional<String> server = take("server", "data source", "address", "addr", "network address");
        if (server.isEmpty()) {
            return unknown("A connection string without a server");
        }
        if (type.endsWith("mysql") || driver.matches(".*(mysql|mariadb).*")) {
            return address("mariadb", server.get());
        }
        if (driver.contains("postgres")) {
            return address("postgresql", server.get());
        }
        return type.equals("mssql")
                        || driver.matches(".*(sql server|sqloledb|sqlncli|msoledbsql).*")
                        || (type.endsWith("mssql") && driver.isBlank())
                ? sqlServer(server.get())
                : unknown("A connection of the driver type " + type);
    }

    private String address(String scheme, String server) {
        String url = "jdbc:" + scheme + "://" + server
                + take("port").map(port -> ":" + port).orElse("") + "/"
                + take("database").orElse("");
        settings.keySet().forEach(this::leftOut);
        return url;
    }

    private String sqlServer(String server) {
        StringBuilder text = new StringBuilder("Server=" + server);
        try {
            Pools.jdbcUrl(text.toString());
        } catch (SetupException e) {
            return unknown("The server " + server + ", which is not reached over TCP,");
        }
        settings.forEach((keyword, value) -> {
            String setting =
                    ";" + keyword + "=" + (value.contains(";") ? '"' + value.replace("\"", "\"\"") + '"' : value);
            try {
                Pools.jdbcUrl(text + setting);
                text.append(setting);
            } catch (SetupException e) {
                leftOut(keyword);
            }
        });
        if (!settings.containsKey("encrypt") && !settings.containsKey("trustservercertificate")) {
            notes.add(
                    "The " + side
                            + "'s connection is encrypted. For a self-signed certificate, add TrustServerCertificate=true to its url.");
        }
        return text.toString();
    }

    private void leftOut(String keyword) {
        notes.add("The keyword " + keyword + " of the " + side + "'s connection string is not mapped.");
    }

    private String unknown(String what) {
        notes.add(what + " needs a JDBC URL: set the property " + side + ".url.");
        return "{{" + side + ".url}}";
    }

    private Optional<String> take(String... synonyms) {
        return Stream.of(synonyms).map(settings::remove).filter(Objects::nonNull).toList().stream()
                .findFirst();
    }
}
