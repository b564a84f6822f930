package io.github.camelpipeline.benchmark;

import com.zaxxer.hikari.HikariDataSource;

/** Driver settings for a peer, as URL parameters for its reading and its writing connections. */
record Tuning(String name, String reading, String writing) {
    HikariDataSource source(Copy copy) {
        return pool(copy.sourceUrl(), reading);
    }

    HikariDataSource target(Copy copy) {
        return pool(copy.targetUrl(), writing);
    }

    private static HikariDataSource pool(String url, String settings) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(settings.isEmpty() ? url : url + "&" + settings);
        pool.setMinimumIdle(0);
        return pool;
    }
}
