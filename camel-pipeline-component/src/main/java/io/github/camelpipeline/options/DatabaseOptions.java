package io.github.camelpipeline.options;

import java.time.Duration;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** Which database an endpoint uses. */
@UriParams
public class DatabaseOptions {
    @UriParam(description = "The database. Set this or url.")
    private @Nullable DataSource dataSource;

    @UriParam(
            secret = true,
            description =
                    "The JDBC URL of the database, or a SQL Server connection string. Endpoints with equal URLs and users share one connection pool. Wrap it in RAW() if it has parameters of its own.")
    private @Nullable String url;

    @UriParam(label = "security", secret = true, description = "The user for url.")
    private @Nullable String username;

    @UriParam(label = "security", secret = true, description = "The password for url.")
    private @Nullable String password;

    @UriParam(
            label = "security",
            description =
                    "Supplies the user and password for url, and is asked for each new connection, so that they can rotate.")
    private @Nullable Supplier<Credentials> credentials;

    @UriParam(
            label = "advanced",
            defaultValue = "10m",
            description = "The longest that one statement may take; 0 for no limit.")
    private Duration queryTimeout = Duration.ofMinutes(10);

    /** The query timeout as JDBC takes it: in seconds, rounded up. */
    public int timeoutSeconds() {
        return (int)
                Math.min(Integer.MAX_VALUE / 1000, queryTimeout.plusMillis(999).toSeconds());
    }

    public @Nullable DataSource getDataSource() {
        return dataSource;
    }

    public void setDataSource(@Nullable DataSource dataSource) {
        this.dataSource = dataSource;
    }

    public @Nullable String getUrl() {
        return url;
    }

    public void setUrl(@Nullable String url) {
        this.url = url;
    }

    public @Nullable String getUsername() {
        return username;
    }

    public void setUsername(@Nullable String username) {
        this.username = username;
    }

    public @Nullable String getPassword() {
        return password;
    }

    public void setPassword(@Nullable String password) {
        this.password = password;
    }

    public Duration getQueryTimeout() {
        return queryTimeout;
    }

    public void setQueryTimeout(Duration queryTimeout) {
        this.queryTimeout = queryTimeout;
    }

    public @Nullable Supplier<Credentials> getCredentials() {
        return credentials;
    }

    public void setCredentials(@Nullable Supplier<Credentials> credentials) {
        this.credentials = credentials;
    }
}
