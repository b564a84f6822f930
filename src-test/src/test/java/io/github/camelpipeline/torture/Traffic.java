package io.github.camelpipeline.torture;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/** Writers that commit out of order, and an observer of the target. All reconnect after a restart. */
final class Traffic implements AutoCloseable {
    static final String DOUBLED = "The observer saw a doubled row";
    static final String LANDED =
            "(SELECT id FROM journal UNION ALL SELECT (letter::json #>> '{row,id}')::bigint FROM pipeline_dead_letter) landed";

    /** One statement, so that it sees one moment. */
    private static final String DAMAGE = "SELECT 'a doubled row' FROM " + LANDED + " GROUP BY id HAVING COUNT(*) > 1"
            + """
         UNION SELECT 'half a batch' FROM journal GROUP BY batch, size HAVING COUNT(*) <> size
        UNION SELECT 'half a batch' WHERE (SELECT COUNT(*) FROM latest) <> (SELECT COUNT(DISTINCT id) FROM journal)""";

    final Set<String> damage = new ConcurrentSkipListSet<>();
    final AtomicInteger looks = new AtomicInteger();

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> running = new ArrayList<>();
    private volatile boolean stopped;

    private interface Turn {
        void take(Connection connection) throws SQLException, InterruptedException;
    }

    Traffic(String source, String target, long seed) {
        for (int writer = 0; writer < 4; writer++) {
            Random random = new Random(seed * 31 + writer);
            repeat(source, connection -> write(connection, random));
        }
        repeat(target, this::look);
    }

    private void repeat(String url, Turn turn) {
        running.add(threads.submit(() -> {
            while (!stopped) {
                try (Connection connection = DriverManager.getConnection(url)) {
                    while (!stopped) {
                        turn.take(connection);
                    }
                } catch (SQLException e) {
                    if (!String.valueOf(e.getSQLState()).matches("08...|57P0.")) {
                        throw e;
                    }
                    Thread.sleep(50);
                }
            }
            return null;
        }));
    }

    /** One row in 25 fails in a step, and as many at the target's CHECK. */
    private static void write(Connection connection, Random random) throws SQLException, InterruptedException {
        connection.setAutoCommit(false);
        try (PreparedStatement insert =
                connection.prepareStatement("INSERT INTO events (name, amount) VALUES (?, ?)")) {
            for (int rows = 1 + random.nextInt(3); rows > 0; rows--) {
                int amount = random.nextInt(25);
                insert.setString(1, " N" + random.nextInt(1000));
                insert.setString(2, amount == 1 ? "x" : String.valueOf(amount));
                insert.executeUpdate();
            }
        }
        Thread.sleep(random.nextInt(random.nextInt(40) == 0 ? 500 : 80));
        if (random.nextInt(5) == 0) {
            connection.rollback();
        } else {
            connection.commit();
        }
    }

    private void look(Connection connection) throws SQLException, InterruptedException {
        try (Statement statement = connection.createStatement();
                ResultSet found = statement.executeQuery(DAMAGE)) {
            while (found.next()) {
                damage.add("The observer saw " + found.getString(1));
            }
        }
        looks.incrementAndGet();
        Thread.sleep(100);
    }

    @Override
    public void close() throws ExecutionException, InterruptedException {
        stopped = true;
        threads.shutdown();
        for (Future<?> each : running) {
            each.get();
        }
    }
}
