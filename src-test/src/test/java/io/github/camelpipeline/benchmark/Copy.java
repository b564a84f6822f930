package io.github.camelpipeline.benchmark;

import java.sql.SQLException;
import java.util.List;

/** A filled table in the database {@code source}, and its twin in the database {@code target}. */
record Copy(
        Server server,
        String table,
        String columns,
        long rows,
        String digest,
        boolean upsert,
        String sourceUrl,
        String targetUrl) {
    static final String ORDER_COLUMNS = "id, quantity, customer, product, amount, placed, due, paid, token, note";

    /** Ten columns of mixed types, with a primary key. A third of the notes are NULL. */
    static Copy orders(Server server, String table, long rows) throws SQLException {
        String definition =
                """
                id BIGINT PRIMARY KEY, quantity INT NOT NULL, customer VARCHAR(40) NOT NULL,
                product VARCHAR(80) NOT NULL, amount NUMERIC(12, 2) NOT NULL, placed %s NOT NULL,
                due DATE NOT NULL, paid BOOLEAN NOT NULL, token %s NOT NULL, note TEXT"""
                        .formatted(server.dateTimeType(), server.uuidType());
        return create(server, table, definition, ORDER_COLUMNS, orderValues(server), rows);
    }

    static String orderValues(Server server) {
        return """
        n, n %% 100, CONCAT('customer-', n %% 50000), CONCAT('product ', %s),
        (n * 7919 %% 10000000) / 100.0, %s, %s, n %% 2 = 0, %s,
        CASE WHEN n %% 3 > 0 THEN CONCAT('Leave at the door of house ', n) END"""
                .formatted(
                        server.md5("CONCAT('p', n % 9973)"),
                        server.plus("TIMESTAMP '2024-01-01 00:00:00.123456'", "n", "SECOND"),
                        server.plus("DATE '2024-01-01'", "n % 1000", "DAY"),
                        server.uuidOf("n"));
    }

    /** This copy of orders, into a target that starts with half of them. */
    Copy asUpsert() throws SQLException {
        String older = orderValues(server).replace("n % 100,", "-1,").replace("customer-", "previous-");
        server.execute(
                "target",
                "DROP TABLE IF EXISTS older_orders",
                "CREATE TABLE older_orders AS SELECT * FROM " + table + " WHERE 1 = 0",
                "INSERT INTO older_orders SELECT " + older + " FROM " + server.numbers(rows) + " WHERE n % 2 = 0");
        return new Copy(server, table, columns, rows, digest, true, sourceUrl, targetUrl);
    }

    /** This copy, for which the contestants get other URLs. Emptying and checking still go straight to the server. */
    Copy through(String source, String target) {
        return new Copy(server, table, columns, rows, digest, upsert, source, target);
    }

    /** What the peers add to their INSERT. */
    String conflictClause() {
        return upsert ? server.onConflict(List.of(columns.split(", ")).subList(1, 10)) : "";
    }

    /** Rows of 1,000 bytes, without a key. */
    static Copy wide(Server server, long rows) throws SQLException {
        String values = "n, REPEAT(MD5(CONCAT('w', n)), 31)";
        return create(server, "wide", "n BIGINT, payload VARCHAR(992)", "n, payload", values, rows);
    }

    /** Small rows and 300 of 2 MB: 100 spread evenly, and 200 in a run that no earlier row warns of. */
    static Copy lumpy(Server server, boolean keyed) throws SQLException {
        String definition = "n BIGINT" + (keyed ? " PRIMARY KEY" : "") + ", payload " + server.longTextType();
        String large = "n BETWEEN 9001 AND 9200 OR (n > 10000 AND n % 200 = 0)";
        String values = "n, REPEAT(MD5(CONCAT('l', n)), CASE WHEN " + large + " THEN 65536 ELSE 1 END)";
        return create(server, keyed ? "lumpy_keyed" : "lumpy", definition, "n, payload", values, 30_000);
    }

    private static Copy create(Server server, String table, String definition, String columns, String values, long rows)
            throws SQLException {
        System.err.println("Filling " + table + " with " + rows + " rows");
        String create = "CREATE TABLE " + table + " (" + definition + ")";
        String drop = "DROP TABLE IF EXISTS " + table;
        server.execute("target", drop, create);
        server.execute(
                "source",
                drop,
                create,
                "INSERT INTO " + table + " SELECT " + values + " FROM " + server.numbers(rows),
                server.analyze(table));
        return new Copy(
                server,
                table,
                columns,
                rows,
                digest(server, "source", table, columns),
                false,
                server.url("source"),
                server.url("target"));
    }

    /** This copy, of which only the rows that meet the condition are to arrive. */
    Copy expecting(String condition) throws SQLException {
        return new Copy(
                server,
                table,
                columns,
                rows,
                digest(server, "source", table + " WHERE " + condition, columns),
                upsert,
                sourceUrl,
                targetUrl);
    }

    void emptyTarget() throws Exception {
        server.execute(
                "target",
                server.truncate(table),
                "DROP TABLE IF EXISTS pipeline_checkpoint_row",
                "DROP TABLE IF EXISTS pipeline_checkpoint",
                "DROP TABLE IF EXISTS pipeline_dead_letter");
        if (upsert) {
            server.execute("target", "INSERT INTO " + table + " SELECT * FROM older_orders", server.analyze(table));
        }
        server.checkpoint();
    }

    void checkTarget() throws SQLException {
        String found = digest(server, "target", table, columns);
        if (!found.equals(digest)) {
            throw new IllegalStateException(
                    "The target " + table + " differs from the source: " + found + " instead of " + digest);
        }
    }

    private static String digest(Server server, String database, String table, String columns) throws SQLException {
        return server.value(
                database,
                "SELECT CONCAT(COUNT(*), ' rows with hash ', SUM(" + server.hash(columns) + ")) FROM " + table);
    }
}
