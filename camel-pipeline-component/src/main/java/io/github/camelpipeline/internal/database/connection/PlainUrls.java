package io.github.camelpipeline.internal.database.connection;

import io.github.camelpipeline.internal.value.UrlPassword;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the URLs of psql, mysql and most other tools, such as {@code postgresql://user@host/db}, into JDBC's. */
final class PlainUrls {
    private static final String SCHEME = "(?is)(postgres(?:ql)?|mysql|mariadb)://";
    private static final String REST =
            "((?:[\\w.%-]*|\\[[^]]+])(?::\\d+)?(?:,[\\w.-]+(?::\\d+)?)*)(/[^?@]*)?(?:\\?([\\w.-]+=.*)?)?";
    /** The second is for a password with a slash or question mark that was not encoded. */
    private static final List<Pattern> FORMS =
            List.of(Pattern.compile(SCHEME + "(?:([^/?]*)@)?" + REST), Pattern.compile(SCHEME + "(.*)@" + REST));

    /** Drivers ignore a setting that they do not know, which would turn a demand for TLS into none. */
    private static final Map<String, String> DRIVERS_NAMES =
            Map.of("ssl-mode", "sslMode", "application_name", "ApplicationName");

    private PlainUrls() {}

    static Optional<String> toJdbc(String given) {
        return FORMS.stream()
                .map(form -> form.matcher(given))
                .filter(Matcher::matches)
                .findFirst()
                .map(PlainUrls::toJdbc);
    }

    private static String toJdbc(Matcher url) {
        String product = url.group(1).toLowerCase(Locale.ROOT);
        String scheme = product.startsWith("postgres")
                ? "postgresql"
                : product.equals("mysql") && hasDriver("jdbc:mysql://host") ? "mysql" : "mariadb";
        List<String> settings = new ArrayList<>();
        for (String setting :
                url.group(5) == null ? new String[0] : url.group(5).split("&", -1)) {
            String name = setting.replaceFirst("(?s)=.*", "");
            settings.add(DRIVERS_NAMES.getOrDefault(name, name) + setting.substring(name.length()));
        }
        if (url.group(2) != null) {
            String[] login = url.group(2).split(":", 2);
            settings.add("user=" + forDriver(scheme, login[0]));
            if (login.length > 1) {
                settings.add("password=" + forDriver(scheme, login[1]));
            }
        }
        String host =
                url.group(3).isEmpty() || url.group(3).startsWith(":") ? "localhost" + url.group(3) : url.group(3);
        return "jdbc:" + scheme + "://" + host + Objects.toString(url.group(4), "/")
                + (settings.isEmpty() ? "" : "?" + String.join("&", settings));
    }

    /** MariaDB's driver decodes nothing. {@link DriverSource} decodes a password for it where that is needed. */
    private static String forDriver(String scheme, String written) {
        String plain = UrlPassword.decode(written);
        return scheme.equals("postgresql") || plain.contains("&") ? UrlPassword.encode(plain) : plain;
    }

    private static boolean hasDriver(String url) {
        try {
            return DriverManager.getDriver(url) != null;
        } catch (SQLException e) {
            return false;
        }
    }
}
