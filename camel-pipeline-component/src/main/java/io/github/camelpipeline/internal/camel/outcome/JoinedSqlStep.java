package io.github.camelpipeline.internal.camel.outcome;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Another component's share of a batch's transaction, for the length of one step. */
public final class JoinedSqlStep {
    private final Exchange exchange;
    private final Database database;
    private @Nullable BatchScope share;
    private boolean rolledBack;
    private volatile boolean ended;

    public JoinedSqlStep(Exchange exchange, Database database) {
        this.exchange = exchange;
        this.database = database;
    }

    /** A connection that can neither commit nor close the transaction. */
    public Connection connection() throws SQLException {
        if (share == null) {
            share = BatchScope.enter(Scopes.of(exchange), database);
        }
        Connection real = share.connection();
        return (Connection) Proxy.newProxyInstance(
                JoinedSqlStep.class.getClassLoader(),
                new Class<?>[] {Connection.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "close", "commit", "setAutoCommit" -> null;
                    case "equals" -> System.identityHashCode(proxy) == System.identityHashCode(arguments[0]);
                    default -> tied(invoke(real, method, arguments), method.getReturnType(), proxy);
                });
    }

    /** A statement must lead back to our connection, since camel-sql commits its batches through getConnection(). */
    private static @Nullable Object tied(@Nullable Object result, Class<?> type, Object connection) {
        if (result == null || !Statement.class.isAssignableFrom(type)) {
            return result;
        }
        return Proxy.newProxyInstance(
                JoinedSqlStep.class.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) ->
                        method.getName().equals("getConnection") ? connection : call(result, method, arguments));
    }

    private @Nullable Object invoke(Connection real, Method method, Object @Nullable [] arguments) throws Throwable {
        if (ended && method.getDeclaringClass() != Object.class) {
            throw new SQLException("The step has ended; a step that joins a batch cannot stream its result");
        }
        if (method.getName().equals("rollback") && arguments == null) {
            rolledBack = true;
            return null;
        }
        return call(real, method, arguments);
    }

    private static @Nullable Object call(Object real, Method method, Object @Nullable [] arguments) throws Throwable {
        try {
            return method.invoke(real, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }

    /** Keeps the step's work if it succeeded. */
    public void end() {
        ended = true;
        try (BatchScope ending = share) {
            if (ending != null && !rolledBack && !exchange.isFailed()) {
                ending.commit();
            }
        } catch (SQLException e) {
            ExchangeFailures.bypassHandler(exchange, ExchangeFailures.explain(e, database, "commit"));
        }
    }
}
