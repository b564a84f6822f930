package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** An empty database, and a connection to it that has no more privileges than a test grants to PUBLIC. */
abstract class PostgresFixture {
    final Dialect dialect = new PostgresDialect();
    TestDatabase test;
    Connection connection;

    @BeforeEach
    void open() throws SQLException {
        test = Engine.POSTGRESQL.create();
        connection = test.connect();
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
        test.close();
    }

    Table table(String name) throws SQLException {
        return dialect.catalog().require(connection, name);
    }

    void dropPrivileges() throws SQLException {
        String role = connection.getCatalog() + "_user";
        run(connection, "CREATE ROLE " + role + "; SET ROLE " + role);
    }

    static void run(Connection on, String sql) throws SQLException {
        try (Statement statement = on.createStatement()) {
            statement.execute(sql);
        }
    }
}
