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

/** Writers that commit out of order, sessions that meddle with the target, and an observer of it. All reconnect after a restart. */
final class Traffic implements AutoCloseable {
    static final String DOUBLED = "The observer saw a doubled row";

    /** A lost connection, a server that stops or starts, and a deadlock. */
    private static final String PASSING = "08...|57P0.|70100|40001|40P01";

    /** How many ids the writers may be ahead of the route. On a busy machine it would never catch up. */
    private static final int MOST_AHEAD = 300;

    final Set<String> damage = new ConcurrentSkipListSet<>();
    final AtomicInteger looks = new AtomicInteger();
    final AtomicInteger meddled = new AtomicInteger();

    private final TorturedDatabase database;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> running = new ArrayList<>();
    private volatile boolean stopped;
    private volatile long reached;

    private interface Turn {
        void take(Connection connection) throws SQLException, InterruptedException;
    }

    Traffic(TorturedDatabase database, long seed, boolean meddles) {
        this.database = database;
        for (int writer = 0; writer < 4; writer++) {
            Random random = new Random(seed * 31 + writer);
            repeat(database.url("source"), connection -> write(connection, random));
        }
        for (int meddler = 0; meddles && meddler < 2; meddler++) {
            Random random = new Random(seed * 37 + meddler);
            repeat(database.url("target"), connection -> meddle(connection, random));
        }
        repeat(database.url("target"), this::look);
    }

    /** The ids of all rows that have landed or are dead letters, for a FROM clause. */
    static String landed(TorturedDatabase database) {
        return "(SELECT id FROM journal UNION ALL SELECT " + database.idInLetter()
                + " FROM pipeline_dead_letter) landed";
    }

    /** One statement, so that it sees one moment. */
    private String damageQuery() {
        return "SELECT 'a doubled row' FROM " + landed(database) + " GROUP BY id HAVING COUNT(*) > 1"
                + """
                 UNION SELECT 'half a batch' FROM journal GROUP BY batch, size HAVING COUNT(*) <> size
                UNION SELECT 'half a batch' FROM latest WHERE name <> 'stale'
                HAVING COUNT(*) <> (SELECT COUNT(DISTINCT id) FROM journal)""";
    }

    /**
     * Puts stale rows under the keys that the route is about to upsert, and deletes or updates one of them in a slow
     * transaction. It never touches a row that the route has written, so each upsert must show at the end.
     */
    private void meddle(Connection connection, Random random) throws SQLException, InterruptedException {
        try (Statement statement = connection.createStatement()) {
            connection.setAutoCommit(true);
            long upserted;
            try (ResultSet highest = statement.executeQuery("SELECT MAX(id) FROM latest WHERE name <> 'stale'")) {
                upserted = highest.next() ? highest.getLong(1) : 0;
            }

            for (int rows = 0; rows < 6; rows++) {
                statement.execute(database.unlessPresent(
                        "INSERT INTO latest VALUES (" + (upserted + 1 + random.nextInt(20)) + ", 'stale', 1)"));
            }
            connection.setAutoCommit(false);
            int changed = statement.executeUpdate(
                    (random.nextInt(3) == 0 ? "UPDATE latest SET amount = amount + 1" : "DELETE FROM latest")
                            + " WHERE name = 'stale' AND id = " + (upserted + 1 + random.nextInt(8)));
            Thread.sleep(random.nextInt(60));
            connection.commit();
            meddled.addAndGet(changed);
        }
    }

    private void repeat(String url, Turn turn) {
        running.add(threads.submit(() -> {
            while (!stopped) {
                try (Connection connection = DriverManager.getConnection(url)) {
                    while (!stopped) {
                        turn.take(connection);
                    }
                } catch (SQLException e) {
                    if (!String.valueOf(e.getSQLState()).matches(PASSING)) {
                        throw e;
                    }
                    Thread.sleep(50);
                }
            }
            return null;
        }));
    }

    private boolean isFarAhead(Connection source) throws SQLException {
        source.setAutoCommit(true);
        try (Statement statement = source.createStatement();
                ResultSet highest = statement.executeQuery("SELECT MAX(id) FROM events")) {
            return highest.next() && highest.getLong(1) > reached + MOST_AHEAD;
        }
    }

    /** One row in 25 fails in a step, and as many at the target's CHECK. */
    private void write(Connection connection, Random random) throws SQLException, InterruptedException {
        if (isFarAhead(connection)) {
            Thread.sleep(100);
            return;
        }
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
                ResultSet found = statement.executeQuery(damageQuery())) {
            while (found.next()) {
                damage.add("The observer saw " + found.getString(1));
            }
        }
        try (Statement statement = connection.createStatement();
                ResultSet highest = statement.executeQuery("SELECT MAX(id) FROM journal")) {
            reached = highest.next() ? highest.getLong(1) : 0;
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
