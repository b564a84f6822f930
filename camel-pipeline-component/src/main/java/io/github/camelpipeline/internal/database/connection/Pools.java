package io.github.camelpipeline.internal.database.connection;

import com.zaxxer.hikari.HikariDataSource;
import io.github.camelpipeline.internal.value.Secrets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Connection pools for databases given by URL. Equal URLs and users share one, and so can share a transaction. */
public final class Pools implements AutoCloseable {
    private record Key(String url, @Nullable Object user) {}

    private final Map<Key, HikariDataSource> pools = new LinkedHashMap<>();

    /**
     * The database at this URL. Nothing connects until it is used.
     *
     * @param user tells one login from another
     * @param login adds the user and password to the settings of each new connection
     */
    public synchronized Database databaseWithLogin(
            String url, @Nullable Object user, java.util.function.Consumer<Properties> login) {
        return new Database(pools.computeIfAbsent(new Key(Dialects.url(url), user), key -> open(key.url(), login)));
    }

    public Database database(String url, @Nullable String username, @Nullable String password) {
        return databaseWithLogin(url, username, settings -> {
            if (username != null) {
                settings.setProperty("user", username);
            }
            if (password != null) {
                settings.setProperty("password", password);
            }
        });
    }

    /** The JDBC URL that a pool would open for this URL or connection string. Throws if the string is malformed. */
    public static String jdbcUrl(String given) {
        return Dialects.url(given);
    }

    public synchronized Map<String, HikariDataSource> byName() {
        Map<String, HikariDataSource> named = new LinkedHashMap<>();
        pools.forEach((key, pool) -> {
            String name = Secrets.mask(key.url()).replaceFirst("[?;].*", "");
            named.put(named.containsKey(name) ? name + " " + (named.size() + 1) : name, pool);
        });
        return named;
    }

    private static HikariDataSource open(String url, java.util.function.Consumer<Properties> login) {
        HikariDataSource pool = new HikariDataSource();
        pool.setDataSource(new DriverSource(url, () -> {
            Properties settings = new Properties();
            settings.putAll(Dialects.driverDefaults(url));
            login.accept(settings);
            return settings;
        }));
        pool.setMinimumIdle(0);
        pool.setMaximumPoolSize(20);
        pool.setConnectionTimeout(10_000);
        return pool;
    }

    @Override
    public synchronized void close() {
        pools.values().forEach(HikariDataSource::close);
        pools.clear();
    }
}
