package io.github.camelpipeline.internal.database.connection;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Secrets;
import io.github.camelpipeline.internal.value.UrlPassword;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Connects by URL. It stands between pool and driver so that no failure to connect can show a password. */
final class DriverSource extends BaseDataSource {
    /** One way to read the URL. Without a password of its own, it leaves that to the driver. */
    private record Login(String url, @Nullable String password) {}

    private final String url;
    private final Supplier<Properties> settings;
    private final Driver driver;
    private volatile List<Login> logins;

    /** The settings are asked for with each new connection. */
    DriverSource(String url, Supplier<Properties> settings) {
        this.url = url;
        this.settings = settings;
        this.logins = loginsOf(url);
        try {
            this.driver = DriverManager.getDriver(logins.get(0).url());
        } catch (SQLException e) {
            throw new SetupException("No JDBC driver takes the URL " + Secrets.mask(url)
                    + ": correct it, or put its driver on the class path");
        }
    }

    /** Nobody can see whether a password such as {@code a+b%26c} is encoded, so the server decides. */
    private static List<Login> loginsOf(String url) {
        UrlPassword password = UrlPassword.in(url).orElse(null);
        if (password == null
                || !url.matches("(?s)jdbc:(postgresql|mariadb|mysql):.*")
                || !password.asWritten().matches("(?s).*[&+%=].*")) {
            return List.of(new Login(url, null));
        }
        String written = password.asWritten();
        String decoded = UrlPassword.decode(written);
        List<Login> logins = new ArrayList<>();
        // What follows an ampersand may be a setting that we do not know, and that must not be lost.
        boolean mayHoldSetting = written.matches("(?s).*&\\w+=.*");
        boolean driverCanRead = !url.startsWith("jdbc:postgresql:") || !written.matches("(?s).*%(?!\\p{XDigit}{2}).*");
        if (driverCanRead && (mayHoldSetting || !decoded.equals(written))) {
            logins.add(new Login(url, null));
        }
        logins.add(new Login(password.urlWithout(), written));
        logins.add(new Login(password.urlWithout(), decoded));
        if (driverCanRead) {
            logins.add(new Login(url, null));
        }
        return logins.stream().distinct().toList();
    }

    @Override
    public Connection getConnection() throws SQLException {
        List<Login> ways = logins;
        for (int tried = 0; ; tried++) {
            Login login = ways.get(tried);
            try {
                Properties given = settings.get();
                if (login.password() != null) {
                    given.setProperty("password", login.password());
                }
                Connection connection =
                        requireNonNull(driver.connect(login.url(), given), "the driver does not take this URL");
                logins = List.of(login);
                return connection;
            } catch (SQLException e) {
                if (tried == ways.size() - 1 || !String.valueOf(e.getSQLState()).startsWith("28")) {
                    throw new SQLException(describe(e), e.getSQLState(), e.getErrorCode());
                }
            } catch (RuntimeException e) {
                throw new SQLException(describe(e));
            }
        }
    }

    /** The cause stays behind: drivers quote the URL in it. */
    private String describe(Exception failure) {
        return "Cannot connect to " + Secrets.mask(url) + ": "
                + Secrets.scrub(String.valueOf(failure.getMessage()), url);
    }
}
