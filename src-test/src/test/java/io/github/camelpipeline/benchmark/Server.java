package io.github.camelpipeline.benchmark;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** A server of the benchmark's own on loopback, with durable commits and the databases source and target. */
interface Server extends AutoCloseable {
    String url(String database);

    String version() throws SQLException;

    /** The driver settings that peers are tried with. */
    List<Tuning> tunings();

    /** Writes out dirty pages, so that no run pays for the one before. */
    void checkpoint() throws Exception;

    /** A FROM item with the column n, from 1 to {@code count}. */
    String numbers(long count);

    String dateTimeType();

    String longTextType();

    String plus(String time, String amount, String unit);

    String uuidOf(String number);

    /** A number that depends on every value of a row. */
    String hash(String columns);

    String analyze(String table);

    /** The clause that makes an INSERT update these columns of a row whose id exists. */
    String onConflict(List<String> columns);

    default void execute(String database, String... statements) throws SQLException {
        try (Connection connection = connect(database);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    default String value(String database, String sql) throws SQLException {
        try (Connection connection = connect(database);
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            result.next();
            return result.getString(1);
        }
    }

    /** The fastest way that the database itself has, in one transaction. */
    Contestant nativeCopy(Copy copy) throws SQLException;

    default Contestant insertSelect(Copy copy, String... statements) {
        return new Contestant("INSERT SELECT", "", copy, () -> execute("target", statements));
    }

    default Connection connect(String database) throws SQLException {
        return DriverManager.getConnection(url(database));
    }

    default String uuidType() {
        return "UUID";
    }

    default String md5(String text) {
        return "MD5(" + text + ")";
    }

    default String truncate(String table) {
        return "TRUNCATE TABLE " + table;
    }
}
