package io.github.camelpipeline.testing;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import javax.sql.DataSource;

/** An empty database of its own for one test, on a real engine. */
public final class TestDatabase implements AutoCloseable {
    private final Engine engine;
    private final String url;
    private final Runnable drop;
    private final HikariDataSource pool = new HikariDataSource();

    TestDatabase(Engine engine, String url, Runnable drop) {
        this.engine = engine;
        this.url = url;
        this.drop = drop;
        pool.setJdbcUrl(url);
        pool.setMinimumIdle(0);
        pool.setMaximumPoolSize(16);
    }

    public Engine engine() {
        return engine;
    }

    /** Whether a MySQL server stands in for MariaDB, as {@code -Dpipeline.test.mysql.url} allows. */
    public boolean isMySql() {
        return engine == Engine.MARIADB && !query("SELECT VERSION()").get(0).contains("MariaDB");
    }

    /** The JDBC URL, with the user in it. */
    public String url() {
        return url;
    }

    public DataSource dataSource() {
        return pool;
    }

    /** A connection outside the pool, in auto-commit mode. */
    public Connection connect() throws SQLException {
        // A test's own statements must get through a pooler too.
        return DriverManager.getConnection(engine == Engine.POSTGRESQL ? url + "&prepareThreshold=0" : url);
    }

    public void execute(String... statements) {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Each row of the result as the driver's text, with | between values and {@code <null>} for NULL. */
    public List<String> query(String sql) {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(Objects.toString(result.getString(column), "<null>"));
                }
                rows.add(row.toString());
            }
            return rows;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public long count(String table) {
        return Long.parseLong(query("SELECT COUNT(*) FROM " + table).get(0));
    }

    @Override
    public void close() {
        pool.close();
        drop.run();
    }
}
