package io.github.camelpipeline.internal.database.connection;

import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.generic.GenericDialect;
import io.github.camelpipeline.internal.database.h2.H2Dialect;
import io.github.camelpipeline.internal.database.mysql.MySqlDialect;
import io.github.camelpipeline.internal.database.postgresql.PostgresDialect;
import io.github.camelpipeline.internal.database.sqlite.SqliteDialect;
import io.github.camelpipeline.internal.database.sqlserver.ConnectionStrings;
import io.github.camelpipeline.internal.database.sqlserver.SqlServerDialect;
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
            case "PostgreSQL" -> PostgresDialect.of(connection);

            case "MariaDB", "MySQL" -> new MySqlDialect(metadata);

            case "Microsoft SQL Server" -> new SqlServerDialect();
            case "H2" -> new H2Dialect(connection);
            case "SQLite" -> new SqliteDialect();

            default -> new GenericDialect(metadata);
        };
    }

    /** The JDBC URL that a user means, who may have written a connection string or the URL of another tool. */
    public static String url(String given) {
        return ConnectionStrings.isOne(given)
                ? ConnectionStrings.toUrl(given)
                : PlainUrls.toJdbc(given).orElse(given);
    }

    /** The driver settings for a pool of our own; those in the URL win. */
    static Map<String, String> driverDefaults(String url) {
        return MySqlDialect.driverDefaults(url);
    }
}
