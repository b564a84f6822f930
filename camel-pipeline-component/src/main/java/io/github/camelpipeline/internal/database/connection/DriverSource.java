package io.github.camelpipeline.internal.database.connection;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Secrets;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import java.util.function.Supplier;

/** Connects by URL. It stands between pool and driver so that no failure to connect can show a password. */
final class DriverSource extends BaseDataSource {
    private final String url;
    private final Supplier<Properties> settings;
    private final Driver driver;

    /** The settings are asked for with each new connection. */
    DriverSource(String url, Supplier<Properties> settings) {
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
            return requireNonNull(driver.connect(url, settings.get()), "the driver does not take this URL");
        } catch (SQLException | RuntimeException e) {
            // The cause stays behind: drivers quote the URL in it.
            String message = "Cannot connect to " + Secrets.mask(url) + ": "
                    + Secrets.scrub(String.valueOf(e.getMessage()), url);
            throw e instanceof SQLException failure
                    ? new SQLException(message, failure.getSQLState(), failure.getErrorCode())
                    : new SQLException(message);
        }
    }
}
