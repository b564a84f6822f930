package io.github.camelpipeline.cli;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Serves jdbc:mysql: URLs with the MariaDB driver, since MySQL's own has a licence that we cannot bundle. */
public final class MySqlScheme implements Driver {
    private static final String SCHEME = "jdbc:mysql:";
    private static final Pattern PREFERRED = Pattern.compile("(?i)(?<=[?&])sslMode=PREFERRED(&|$)");
    private static final Pattern CHOSEN = Pattern.compile("(?i)[?&](sslMode|useSsl|localSocket|pipe)\\b");

    static {
        try {
            DriverManager.registerDriver(new MySqlScheme());
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private final Driver mariaDb = new org.mariadb.jdbc.Driver();

    @Override
    public boolean acceptsURL(String url) {
        return url.startsWith(SCHEME);
    }

    @Override
    public @Nullable Connection connect(String url, Properties settings) throws SQLException {
        if (!acceptsURL(url)) {
            return null;
        }
        String translated = translate(url);
        if (CHOSEN.matcher(translated + "&" + String.join("&", settings.stringPropertyNames()))
                .find()) {
            return mariaDb.connect(translated, settings);
        }
        // As MySQL's own driver does: a MySQL server takes no first login with a password unless it is encrypted.
        Properties encrypted = new Properties();
        encrypted.putAll(settings);
        encrypted.setProperty("sslMode", "trust");
        try {
            return mariaDb.connect(translated, encrypted);
        } catch (SQLException e) {
            if (!String.valueOf(e.getMessage()).contains("ssl not enabled in the server")) {
                throw e;
            }
            return mariaDb.connect(translated, settings);
        }
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, Properties settings) throws SQLException {
        return mariaDb.getPropertyInfo(translate(url), settings);
    }

    private static String translate(String url) {
        return PREFERRED.matcher(url).replaceFirst("").replaceFirst("^" + SCHEME, "jdbc:mariadb:");
    }

    @Override
    public int getMajorVersion() {
        return mariaDb.getMajorVersion();
    }

    @Override
    public int getMinorVersion() {
        return mariaDb.getMinorVersion();
    }

    @Override
    public boolean jdbcCompliant() {
        return mariaDb.jdbcCompliant();
    }

    @Override
    public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
        return mariaDb.getParentLogger();
    }
}
