package io.github.camelpipeline.internal.database;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Map;

/** Knows which subpackage serves which database. */
public final class Dialects {
    private Dialects() {}

    public static Dialect of(Connection connection) throws SQLException {
        DatabaseMetaData metadata = connection.getMetaData();
        String product = metadata.getDatabaseProductName();
        return switch (product) {
            // postgresql

            // mysql

            // embedded

            default -> new Generic(product, new Catalog(metadata.getIdentifierQuoteString()));
        };
    }

    /** The driver settings for a pool of our own; those in the URL win. */
    static Map<String, String> driverDefaults(String url) {
        return Map.of();
    }

    private record Generic(String name, Catalog catalog) implements Dialect {}
}
