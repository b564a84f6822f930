package io.github.camelpipeline.benchmark;

import com.zaxxer.hikari.HikariDataSource;

/** Driver settings for a peer, as URL parameters for its reading and its writing connections. */
record Tuning(String name, String reading, String writing) {
    HikariDataSource source(Copy copy) {
        return pool(sourceUrl(copy));
    }

    HikariDataSource target(Copy copy) {
        return pool(targetUrl(copy));
    }

    String sourceUrl(Copy copy) {
        return with(copy.sourceUrl(), reading);
    }

    String targetUrl(Copy copy) {
        return with(copy.targetUrl(), writing);
    }

    private static String with(String url, String settings) {
        return settings.isEmpty() ? url : url + "&" + settings;
    }

    static HikariDataSource pool(String url) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        pool.setMinimumIdle(0);
        return pool;
    }
}
