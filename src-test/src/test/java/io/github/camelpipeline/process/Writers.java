package io.github.camelpipeline.process;

import io.github.camelpipeline.testing.TestDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Threads that insert into {@code events}, commit out of id order, and roll back one transaction in five. */
final class Writers implements AutoCloseable {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> running = new ArrayList<>();
    private volatile boolean stopped;

    /** Each transaction also runs one of the {@code changes}, if there are any. */
    Writers(TestDatabase database, int count, String... changes) {
        for (int writer = 0; writer < count; writer++) {
            Random random = new Random(writer);
            running.add(threads.submit(() -> {
                write(database, random, changes);
                return null;
            }));
        }
    }

    private void write(TestDatabase database, Random random, String[] changes)
            throws SQLException, InterruptedException {
        try (Connection connection = database.connect();
                PreparedStatement insert = connection.prepareStatement("INSERT INTO events (payload) VALUES (?)")) {
            connection.setAutoCommit(false);
            while (!stopped) {
                for (int rows = 1 + random.nextInt(4); rows > 0; rows--) {
                    insert.setString(1, Long.toHexString(random.nextLong()));
                    insert.executeUpdate();
                }
                if (changes.length > 0) {
                    try (Statement change = connection.createStatement()) {
                        change.execute(changes[random.nextInt(changes.length)]);
                    }
                }
                // Now and then longer than the settle delay, so that waiting it out is not enough.
                Thread.sleep(random.nextInt(random.nextInt(200) == 0 ? 1200 : 80));
                if (random.nextInt(5) == 0) {
                    connection.rollback();
                } else {
                    connection.commit();
                }
            }
        }
    }

    /** Waits for the last transactions, and fails if a writer did. */
    @Override
    public void close() throws ExecutionException, InterruptedException {
        stopped = true;
        threads.shutdown();
        for (Future<?> writer : running) {
            writer.get();
        }
    }
}
