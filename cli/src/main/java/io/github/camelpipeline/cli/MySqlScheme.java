package io.github.camelpipeline.cli;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Serves jdbc:mysql: URLs with the MariaDB driver, since MySQL's own has a licence that we cannot bundle. */
public final class MySqlScheme implements Driver {
    private static final String SCHEME = "jdbc:mysql:";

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
        return acceptsURL(url) ? mariaDb.connect(translate(url), settings) : null;
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, Properties settings) throws SQLException {
        return mariaDb.getPropertyInfo(translate(url), settings);
    }

    private static String translate(String url) {
        return url.replaceFirst("^" + SCHEME, "jdbc:mariadb:");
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
