package io.github.camelpipeline.benchmark;

import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.SqlServer;
import io.github.camelpipeline.testing.TestDatabase;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;

/** The writer against a JDBC batch, on the server that {@code pipeline.test.sqlserver.url} names. Rows come from memory. */
final class SqlServerScenario implements Scenario {
    private static final String TABLE =
            """
            CREATE TABLE orders (id bigint PRIMARY KEY, quantity int NOT NULL, customer nvarchar(40) NOT NULL,
              product nvarchar(80) NOT NULL, amount decimal(12, 2) NOT NULL, placed datetime2(6) NOT NULL, due date NOT NULL,
              paid bit NOT NULL, token uniqueidentifier NOT NULL, note nvarchar(200) NULL)""";
    private static final List<Column> COLUMNS = Stream.of(Copy.ORDER_COLUMNS.split(", "))
            .map(name -> new Column(name, ValueType.OTHER))
            .toList();

    private interface Loader {
        void load(String url, long rows) throws Exception;
    }

    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        if (!SqlServer.isPresent()) {
            Results.line("%nSQL Server is left out: set -Dpipeline.test.sqlserver.url in JAVA_OPTS.");
            return;
        }
        try (TestDatabase target = Engine.SQLSERVER.create()) {
            target.execute(TABLE);
            List<Double> ours = new ArrayList<>();
            List<Double> peer = new ArrayList<>();
            time(target, SqlServerScenario::bulk, Math.min(settings.rows(), 50_000));
            time(target, SqlServerScenario::batch, Math.min(settings.rows(), 50_000));
            for (int run = 0; run < settings.runs(); run++) {
                ours.add(time(target, SqlServerScenario::bulk, settings.rows()));
                peer.add(time(target, SqlServerScenario::batch, settings.rows()));
            }
            double ratio = Results.median(peer) / Results.median(ours);
            Results.line(
                    "%n### %s, %d rows%n",
                    target.query("SELECT @@VERSION").get(0).lines().findFirst().orElseThrow(), settings.rows());
            Results.line(
                    "| | Seconds |%n|---|--:|%n| camel-pipeline | %.2f |%n| JDBC batch | %.2f |",
                    Results.median(ours), Results.median(peer));
            Results.line("%n| Target | Measured | Met |%n|---|--:|---|");
            Results.target("camel-pipeline: at least 3x the speed of a JDBC batch", ratio, ratio >= 3);
        }
    }

    private static double time(TestDatabase target, Loader loader, long rows) throws Exception {
        target.execute("TRUNCATE TABLE orders");
        long start = System.nanoTime();
        loader.load(target.url(), rows);
        double seconds = (System.nanoTime() - start) / 1e9;
        check(target, rows);
        return seconds;
    }

    static Object[] row(long n) {
        return new Object[] {
            n,
            (int) (n % 100),
            "customer-" + n % 50_000,
            "product " + new UUID(n % 9973, 7),
            BigDecimal.valueOf(n * 7919 % 10_000_000, 2),
            LocalDateTime.of(2024, 1, 1, 0, 0, 0, 123_456_000).plusSeconds(n),
            LocalDate.of(2024, 1, 1).plusDays(n % 1000),
            n % 2 == 0,
            new UUID(n * 0x9E3779B97F4A7C15L, n),
            n % 3 == 0 ? null : "Leave at the door of house " + n
        };
    }

    private static void bulk(String url, long rows) throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            context.start();
            try (ProducerTemplate template = context.createProducerTemplate()) {
                for (long first = 1; first <= rows; first += Settings.BATCH) {
                    RowsBuilder batch = Rows.builder(COLUMNS);
                    LongStream.rangeClosed(first, Math.min(rows, first + Settings.BATCH - 1))
                            .forEach(n -> batch.add(row(n)));
                    template.sendBody("pipeline:orders?url=RAW(" + url + ")", batch.build());
                }
            }
        }
    }

    private static void batch(String url, long rows) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                PreparedStatement insert =
                        connection.prepareStatement("INSERT INTO orders VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")) {
            connection.setAutoCommit(false);
            for (long n = 1; n <= rows; n++) {
                Object[] row = row(n);
                for (int column = 0; column < row.length - 1; column++) {
                    insert.setObject(column + 1, row[column]);
                }
                // Always as text, or the driver would prepare the statement again after each NULL.
                insert.setString(row.length, (String) row[row.length - 1]);
                insert.addBatch();
                if (n % Settings.BATCH == 0 || n == rows) {
                    insert.executeBatch();
                    connection.commit();
                }
            }
        }
    }

    private static void check(TestDatabase target, long rows) throws SQLException {
        try (Connection connection = target.connect();
                ResultSet stored = connection.createStatement().executeQuery("SELECT * FROM orders ORDER BY id")) {
            long n = 0;
            while (stored.next()) {
                Object[] row = row(++n);
                for (int column = 0; column < row.length; column++) {
                    Class<?> type = row[column] == null ? String.class : row[column].getClass();
                    if (!Objects.equals(row[column], stored.getObject(column + 1, type))) {
                        throw new IllegalStateException("Row " + n + " differs in "
                                + COLUMNS.get(column).name());
                    }
                }
            }
            if (n != rows) {
                throw new IllegalStateException("The target has " + n + " rows, not " + rows);
            }
        }
    }
}
