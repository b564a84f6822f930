package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real database goes through two others, and plain JDBC finds every value unchanged. */
class ChinookTest {
    private static final List<String> TABLES = List.of(
            "Album",
            "Artist",
            "Customer",
            "Employee",
            "Genre",
            "Invoice",
            "InvoiceLine",
            "MediaType",
            "Playlist",
            "PlaylistTrack",
            "Track");

    @Test
    void goesFromSqliteToPostgresToMariaDb(@TempDir Path folder) throws Exception {
        Path original = Path.of(System.getProperty("pipeline.test.data", ""), "chinook", "chinook.sqlite");
        assumeTrue(Files.exists(original), "Set pipeline.test.data to a folder that holds chinook/chinook.sqlite");
        String sqlite = "jdbc:sqlite:" + Files.copy(original, folder.resolve("chinook.sqlite"));
        try (TestDatabase postgres = Engine.POSTGRESQL.create();
                TestDatabase mariaDb = Engine.MARIADB.create()) {
            copy(folder, sqlite, postgres.url());
            copy(folder, postgres.url(), mariaDb.url());

            int rows = 0;
            for (String table : TABLES) {
                Contents expected = read(sqlite, table);
                for (TestDatabase target : List.of(postgres, mariaDb)) {
                    assertThat(read(target.url(), table))
                            .as("%s on %s", table, target.engine())
                            .isEqualTo(expected);
                }
                rows += expected.rows().size();
            }
            assertThat(rows).isEqualTo(15_607);
        }
    }

    private record Contents(List<String> columns, List<String> key, List<List<Object>> rows) {}

    private static void copy(Path folder, String from, String to) throws Exception {
        try (Cli cli = Cli.start(folder, "copy", from, to, "--all-tables", "--create")) {
            cli.awaitSuccess();
        }
    }

    /** Names are compared without their case, which each database folds in its own way. */
    private static Contents read(String url, String table) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            DatabaseMetaData catalog = connection.getMetaData();
            String name = storedName(connection, table);
            Map<Integer, String> key = new TreeMap<>();
            try (ResultSet result = catalog.getPrimaryKeys(connection.getCatalog(), null, name)) {
                while (result.next()) {
                    key.put(
                            result.getInt("KEY_SEQ"),
                            result.getString("COLUMN_NAME").toLowerCase(Locale.ROOT));
                }
            }
            String quote = catalog.getIdentifierQuoteString();
            try (ResultSet result =
                    statement.executeQuery("SELECT * FROM " + quote + name + quote + " ORDER BY 1, 2")) {
                List<String> columns = new ArrayList<>();
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    columns.add(result.getMetaData().getColumnName(column).toLowerCase(Locale.ROOT));
                }
                List<List<Object>> rows = new ArrayList<>();
                while (result.next()) {
                    List<Object> row = new ArrayList<>();
                    for (int column = 1; column <= columns.size(); column++) {
                        row.add(value(result, column));
                    }
                    rows.add(row);
                }
                return new Contents(columns, List.copyOf(key.values()), rows);
            }
        }
    }

    private static String storedName(Connection connection, String table) throws SQLException {
        try (ResultSet result =
                connection.getMetaData().getTables(connection.getCatalog(), null, "%", new String[] {"TABLE"})) {
            while (result.next()) {
                if (result.getString("TABLE_NAME").equalsIgnoreCase(table)) {
                    return result.getString("TABLE_NAME");
                }
            }
        }
        throw new AssertionError("No table " + table);
    }

    /** Numbers, times and text stay distinct kinds, so a number that was stored as text does not pass. */
    private static Object value(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value instanceof Number) {
            return new BigDecimal(value.toString()).stripTrailingZeros();
        }
        if (value instanceof Timestamp) {
            return result.getObject(column, LocalDateTime.class);
        }
        if (value instanceof String text
                && result.getMetaData().getColumnTypeName(column).equals("DATETIME")) {
            return LocalDateTime.parse(text.replace(' ', 'T'));
        }
        return value;
    }
}
