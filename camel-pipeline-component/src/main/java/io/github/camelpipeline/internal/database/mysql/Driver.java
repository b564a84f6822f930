package io.github.camelpipeline.internal.database.mysql;

import java.io.InputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** The two drivers, reached by reflection so that neither has to be present. */
enum Driver {
    MARIADB("org.mariadb.jdbc.Statement"),
    CONNECTOR_J("com.mysql.cj.jdbc.JdbcStatement");

    private final String statementClass;

    Driver(String statementClass) {
        this.statementClass = statementClass;
    }

    static Driver of(Connection connection) throws SQLException {
        return connection.getMetaData().getDriverName().startsWith("MySQL") ? CONNECTOR_J : MARIADB;
    }

    /** Whether {@link ResultSet#getBytes} gives the UTF-8 of a text. Connector/J may use another character set. */
    static boolean givesUtf8(ResultSet result) throws SQLException {
        Statement statement = result.getStatement();
        return statement != null
                && statement.getConnection().getMetaData().getDriverName().startsWith("MariaDB");
    }

    /** Sets what LOAD DATA LOCAL sends in place of a file; false if the driver's own statement is out of reach. */
    boolean supply(Statement statement, @Nullable InputStream data) throws SQLException {
        try {
            Class<?> type = Class.forName(statementClass);
            if (!statement.isWrapperFor(type)) {
                return false;
            }
            type.getMethod("setLocalInfileInputStream", InputStream.class).invoke(statement.unwrap(type), data);
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
