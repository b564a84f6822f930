package io.github.camelpipeline.testing;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Properties;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * The server that {@code -Dpipeline.test.sqlserver.url} names, whose user may create databases. As an extension, it skips
 * tests if there is none, and on Babelfish those that are listed in {@code babelfish-lacks.properties}.
 */
public final class SqlServer implements ExecutionCondition {
    private static final String URL = System.getProperty("pipeline.test.sqlserver.url", "");
    private static Boolean babelfish;

    public static boolean isPresent() {
        return !URL.isBlank();
    }

    public static String url(String database) {
        assumeTrue(isPresent(), "set pipeline.test.sqlserver.url");
        return URL + ";databaseName=" + database;
    }

    public static synchronized boolean isBabelfish() {
        if (babelfish == null) {
            try (Connection connection = DriverManager.getConnection(url("master"));
                    ResultSet version = connection.createStatement().executeQuery("SELECT @@VERSION")) {
                babelfish = version.next() && version.getString(1).startsWith("Babelfish");
            } catch (SQLException e) {
                throw new IllegalStateException(e);
            }
        }
        return babelfish;
    }

    /** Ends the database's sessions first, such as those of a process that was killed. */
    public static void drop(String database) {
        try (Connection connection = DriverManager.getConnection(url("master"));
                Statement statement = connection.createStatement()) {
            if (!isBabelfish()) {
                statement.execute("ALTER DATABASE " + database + " SET SINGLE_USER WITH ROLLBACK IMMEDIATE");
            }
            await().ignoreExceptions()
                    .pollDelay(Duration.ZERO)
                    .until(() -> !statement.execute("DROP DATABASE " + database));
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        if (!isPresent()) {
            return ConditionEvaluationResult.disabled("set pipeline.test.sqlserver.url");
        }
        String lack = context.getTestMethod()
                .map(Method::getName)
                .map(lacks()::getProperty)
                .orElse(null);
        return lack != null && isBabelfish()
                ? ConditionEvaluationResult.disabled("Babelfish " + lack)
                : ConditionEvaluationResult.enabled("a server is named");
    }

    private static Properties lacks() {
        try (InputStream list = SqlServer.class.getResourceAsStream("/babelfish-lacks.properties")) {
            Properties lacks = new Properties();
            lacks.load(list);
            return lacks;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
