package io.github.camelpipeline.benchmark;

import java.io.IOException;
import java.sql.SQLException;

final class H2Server extends EmbeddedServer {
    H2Server() throws IOException {
        super();
    }

    @Override
    public String url(String database) {
        return "jdbc:h2:" + folder.resolve(database) + ";DB_CLOSE_DELAY=-1";
    }

    @Override
    public void checkpoint() throws SQLException {
        execute("target", "CHECKPOINT SYNC");
    }

    @Override
    public String numbers(long count) {
        return "SYSTEM_RANGE(1, " + count + ") numbers (n)";
    }

    @Override
    public String dateTimeType() {
        return "TIMESTAMP(6)";
    }

    @Override
    public String plus(String time, String amount, String unit) {
        return "DATEADD(" + unit + ", " + amount + ", " + time + ")";
    }

    @Override
    public String md5(String text) {
        return "RAWTOHEX(HASH('MD5', " + text + "))";
    }

    @Override
    public String uuidOf(String number) {
        return "CAST(HASH('MD5', CONCAT('', " + number + ")) AS UUID)";
    }

    @Override
    public String hash(String columns) {
        return "ORA_HASH(CONCAT_WS('|', " + columns + "))";
    }

    @Override
    public String analyze(String table) {
        return "ANALYZE TABLE " + table;
    }

    /** H2 cannot reach into another database but through JDBC, so this copies from a twin of the source. */
    @Override
    public Contestant nativeCopy(Copy copy) throws SQLException {
        execute(
                "target",
                "CREATE TABLE twin AS SELECT * FROM " + copy.table(),
                "INSERT INTO twin SELECT " + Copy.orderValues(this) + " FROM " + numbers(copy.rows()));
        return insertSelect(copy, "INSERT INTO " + copy.table() + " SELECT * FROM twin");
    }

    @Override
    public void close() throws Exception {
        execute("source", "SHUTDOWN IMMEDIATELY");
        execute("target", "SHUTDOWN IMMEDIATELY");
        super.close();
    }
}
