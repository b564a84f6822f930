package io.github.camelpipeline.routes.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;

/** A generated table of orders in SQLite, and an empty H2 warehouse to copy it to. Closing deletes both. */
public final class DemoShop implements AutoCloseable {
    private final Path directory;

    public DemoShop() throws IOException, SQLException {
        directory = Files.createTempDirectory("pipeline-demo");
        execute(
                shopUrl(),
                "CREATE TABLE orders (id INTEGER PRIMARY KEY AUTOINCREMENT, customer VARCHAR(40) NOT NULL,"
                        + " cents INTEGER NOT NULL, ordered DATE NOT NULL)");
    }

    public String shopUrl() {
        return "jdbc:sqlite:" + directory.resolve("shop.db");
    }

    public String warehouseUrl() {
        return "jdbc:h2:" + directory.resolve("warehouse");
    }

    public void addOrders(int count) throws SQLException {
        addOrders(count, false);
    }

    /** The first of them may have a negative amount. */
    public void addOrders(int count, boolean spoilt) throws SQLException {
        execute(
                shopUrl(),
                "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < " + count + ")"
                        + " INSERT INTO orders (customer, cents, ordered) SELECT 'customer' || (i % 997) || '@example.com',"
                        + (spoilt ? " IIF(i = 1, -1, 1) *" : "")
                        + " (100 + i * 7919 % 50000), date('2025-01-01', '+' || (i % 365) || ' days') FROM n");
    }

    /** Gives the warehouse a rule against negative amounts, and the shop's newest orders such amounts. */
    public void spoilOrders(int count) throws SQLException {
        execute(warehouseUrl(), "ALTER TABLE orders ADD CONSTRAINT cents_not_negative CHECK (cents >= 0)");
        execute(shopUrl(), "UPDATE orders SET cents = -cents WHERE id > (SELECT MAX(id) FROM orders) - " + count);
    }

    /** Takes the minus signs out of the exported file, as a user would in an editor, and out of the shop. */
    public void correctOrders() throws IOException, SQLException {
        Files.writeString(lettersFile(), Files.readString(lettersFile()).replaceAll(",-(\\d+),", ",$1,"));
        execute(shopUrl(), "UPDATE orders SET cents = -cents WHERE cents < 0");
    }

    public Path lettersFile() {
        return directory.resolve("bad.csv");
    }

    /** The number of orders in the warehouse, after checking that their count and sums equal the shop's. */
    public long verify() throws SQLException {
        List<Long> copied = totals(warehouseUrl());
        if (!copied.equals(totals(shopUrl()))) {
            throw new IllegalStateException("The warehouse's orders differ from the shop's");
        }
        return copied.get(0);
    }

    private static List<Long> totals(String url) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT COUNT(*), SUM(id), SUM(cents) FROM orders")) {
            result.next();
            return List.of(result.getLong(1), result.getLong(2), result.getLong(3));
        }
    }

    private static void execute(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(directory);
    }
}
