package io.github.camelpipeline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Runs the command in this JVM, and SQL beside it. */
final class Commands {
    record Outcome(int status, String out, String err) {}

    private Commands() {}

    static Outcome pipeline(String... arguments) {
        return pipeline(new StopRequest(), arguments);
    }

    static Outcome pipeline(StopRequest stop, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Pipeline.execute(new Console(new PrintWriter(out), new PrintWriter(err), false), stop, arguments);
        return new Outcome(status, out.toString(), err.toString());
    }

    static void execute(String url, String... statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** Each row as its values with spaces between them. */
    static List<String> query(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner(" ");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getString(column));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }

    /** Runs a command that does not end by itself, and stops it once the condition holds. */
    static Outcome runUntil(Callable<Boolean> condition, String... arguments) throws Exception {
        StopRequest stop = new StopRequest();
        CompletableFuture<Outcome> running =
                CompletableFuture.supplyAsync(() -> pipeline(stop, arguments), work -> new Thread(work).start());
        try {
            await().atMost(Duration.ofMinutes(1)).until(() -> running.isDone() || condition.call());
        } finally {
            stop.make();
        }
        Outcome outcome = running.get();
        assertThat(condition.call()).as(outcome.err()).isTrue();
        return outcome;
    }
}
