package io.github.camelpipeline.benchmark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.UUID;

final class SqliteServer extends EmbeddedServer {
    SqliteServer() throws IOException {
        super();
    }

    @Override
    public String url(String database) {
        return "jdbc:sqlite:" + folder.resolve(database) + "?journal_mode=WAL";
    }

    /** SQLite has no hash function of its own. */
    @Override
    public Connection connect(String database) throws SQLException {
        Connection connection = super.connect(database);
        org.sqlite.Function.create(connection, "name_uuid", new org.sqlite.Function() {
            @Override
            protected void xFunc() throws SQLException {
                result(UUID.nameUUIDFromBytes(value_text(0).getBytes(StandardCharsets.UTF_8))
                        .toString());
            }
        });
        org.sqlite.Function.create(connection, "hash_code", new org.sqlite.Function() {
            @Override
            protected void xFunc() throws SQLException {
                result(value_text(0).hashCode());
            }
        });
        return connection;
    }

    @Override
    public void checkpoint() throws SQLException {
        execute("target", "VACUUM");
    }

    @Override
    public String truncate(String table) {
        return "DELETE FROM " + table;
    }

    @Override
    public String numbers(long count) {
        return "(WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < " + count
                + ") SELECT n FROM numbers)";
    }

    @Override
    public String dateTimeType() {
        return "TEXT";
    }

    @Override
    public String uuidType() {
        return "TEXT";
    }

    @Override
    public String plus(String time, String amount, String unit) {
        String format = unit.equals("DAY") ? "%F" : "%FT%T.123456";
        return "strftime('" + format + "', " + time.replaceFirst("\\w+ ", "") + ", (" + amount + ") || ' " + unit
                + "')";
    }

    @Override
    public String md5(String text) {
        return "REPLACE(name_uuid(" + text + "), '-', '')";
    }

    @Override
    public String uuidOf(String number) {
        return "name_uuid(" + number + ")";
    }

    @Override
    public String hash(String columns) {
        return "hash_code(json_array(" + columns + "))";
    }

    @Override
    public String analyze(String table) {
        return "ANALYZE " + table;
    }

    @Override
    public Contestant nativeCopy(Copy copy) {
        return insertSelect(
                copy,
                "ATTACH '" + folder.resolve("source") + "' AS source",
                "INSERT INTO main.%1$s SELECT * FROM source.%1$s".formatted(copy.table()));
    }
}
