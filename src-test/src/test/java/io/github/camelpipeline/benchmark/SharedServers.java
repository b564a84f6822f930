package io.github.camelpipeline.benchmark;

import java.io.IOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The servers and source tables that the scenarios of one invocation share. Each is made when first asked for. */
final class SharedServers implements AutoCloseable {
    private record Source(Server server, long rows) {}

    private final Map<Source, Copy> sources = new HashMap<>();
    private @Nullable PostgresServer postgres;
    private @Nullable MariaDbServer mariaDb;
    private @Nullable DelayingProxy proxy;

    PostgresServer postgres() throws IOException, SQLException {
        if (postgres == null) {
            postgres = new PostgresServer();
        }
        return postgres;
    }

    MariaDbServer mariaDb() throws Exception {
        if (mariaDb == null) {
            mariaDb = new MariaDbServer();
        }
        return mariaDb;
    }

    /** A scenario must change neither the source's rows nor the definition of either table. */
    Copy orders(Server server, long rows) throws SQLException {
        Source source = new Source(server, rows);
        Copy copy = sources.get(source);
        if (copy == null) {
            copy = Copy.orders(server, "orders_" + rows, rows);
            sources.put(source, copy);
        }
        return copy;
    }

    Copy postgresOrders(long rows, Distance distance) throws IOException, SQLException {
        if (proxy == null) {
            proxy = new DelayingProxy(postgres().port());
        }
        return distance.apply(orders(postgres(), rows), proxy);
    }

    @Override
    @SuppressWarnings("try")
    public void close() throws Exception {
        try (Server first = postgres;
                Server second = mariaDb;
                DelayingProxy third = proxy) {
            sources.clear();
        }
    }
}
