package io.github.camelpipeline.internal.database;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Connects by URL. It stands between pool and driver so that no failure to connect can show a password. */
final class DriverSource implements DataSource {
    private final String url;
    private final Properties settings;
    private final Driver driver;
    private volatile int loginTimeout;

    DriverSource(String url, Properties settings) {
        this.url = url;
        this.settings = settings;
        try {
            this.driver = DriverManager.getDriver(url);
        } catch (SQLException e) {
            throw new SetupException("No JDBC driver takes the URL " + Secrets.mask(url)
                    + ": correct it, or put its driver on the class path");
        }
    }

    @Override
    public Connection getConnection() throws SQLException {
        try {
            Properties copy = new Properties();
            copy.putAll(settings);
            return requireNonNull(driver.connect(url, copy), "the driver does not take this URL");
        } catch (SQLException | RuntimeException e) {
            // The cause stays behind: drivers quote the URL in it.
            String message = "Cannot connect to " + Secrets.mask(url) + ": "
                    + Secrets.scrub(String.valueOf(e.getMessage()), url);
            throw e instanceof SQLException failure
                    ? new SQLException(message, failure.getSQLState(), failure.getErrorCode())
                    : new SQLException(message);
        }
    }

    @Override
    public Connection getConnection(String username, String password) throws SQLException {
        throw new SQLFeatureNotSupportedException("This source has one user");
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return null;
    }

    @Override
    public void setLogWriter(PrintWriter out) {}

    @Override
    public void setLoginTimeout(int seconds) {
        loginTimeout = seconds;
    }

    @Override
    public int getLoginTimeout() {
        return loginTimeout;
    }

    @Override
    public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
        return driver.getParentLogger();
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        throw new SQLException("This source wraps no " + type.getName());
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return false;
    }
}
