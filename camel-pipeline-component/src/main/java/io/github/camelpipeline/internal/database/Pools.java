package io.github.camelpipeline.internal.database;

import com.zaxxer.hikari.HikariDataSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Connection pools for databases given by URL. Equal URLs and users share one, and so can share a transaction. */
public final class Pools implements AutoCloseable {
    private record Key(String url, @Nullable String username) {}

    private final Map<Key, HikariDataSource> pools = new HashMap<>();

    /** The database at this URL. Nothing connects until it is used. */
    public synchronized Database database(String url, @Nullable String username, @Nullable String password) {
        return new Database(pools.computeIfAbsent(new Key(url, username), key -> open(key, password)));
    }

    private static HikariDataSource open(Key key, @Nullable String password) {
        Properties settings = new Properties();
        settings.putAll(Dialects.driverDefaults(key.url()));
        if (key.username() != null) {
            settings.setProperty("user", key.username());
        }
        if (password != null) {
            settings.setProperty("password", password);
        }
        HikariDataSource pool = new HikariDataSource();
        pool.setDataSource(new DriverSource(key.url(), settings));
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
