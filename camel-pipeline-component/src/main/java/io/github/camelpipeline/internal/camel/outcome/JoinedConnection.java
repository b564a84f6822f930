package io.github.camelpipeline.internal.camel.outcome;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A connection that can neither commit nor close the batch's transaction. */
public final class JoinedConnection {
    private static final Set<String> TAKE_SQL = Set.of(
            "prepareStatement",
            "prepareCall",
            "execute",
            "executeQuery",
            "executeUpdate",
            "executeLargeUpdate",
            "addBatch");

    private final Supplier<@Nullable JoinedSqlStep> current;

    private JoinedConnection(Supplier<@Nullable JoinedSqlStep> current) {
        this.current = current;
    }

    /** It serves whichever step is at work, since a Spring transaction keeps one connection for all its steps. */
    public static Connection to(Supplier<@Nullable JoinedSqlStep> current) throws SQLException {
        JoinedConnection joined = new JoinedConnection(current);
        joined.step().connection();
        return (Connection) Proxy.newProxyInstance(
                JoinedConnection.class.getClassLoader(),
                new Class<?>[] {Connection.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "close", "commit", "setAutoCommit" -> null;
                    case "equals" -> System.identityHashCode(proxy) == System.identityHashCode(arguments[0]);
                    case "hashCode" -> System.identityHashCode(proxy);
                    case "toString" -> "a connection that has joined a batch";
                    default -> joined.onConnection(proxy, method, arguments);
                });
    }

    private JoinedSqlStep step() throws SQLException {
        JoinedSqlStep step = current.get();
        if (step == null) {
            throw new SQLException("The step has ended; a step that joins a batch cannot stream its result");
        }
        return step;
    }

    private @Nullable Object onConnection(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        JoinedSqlStep step = step();
        if (method.getName().equals("rollback") && arguments == null) {
            step.rollBackAtEnd();
            return null;
        }
        Object result = call(step, step.connection(), method, arguments);
        if (result == null || !Statement.class.isAssignableFrom(method.getReturnType())) {
            return result;
        }
        // A statement must lead back to this connection, since camel-sql commits its batches through getConnection().
        return Proxy.newProxyInstance(
                JoinedConnection.class.getClassLoader(),
                new Class<?>[] {method.getReturnType()},
                (statement, called, values) ->
                        called.getName().equals("getConnection") ? proxy : call(step, result, called, values));
    }

    private static @Nullable Object call(JoinedSqlStep step, Object real, Method method, Object @Nullable [] arguments)
            throws Throwable {
        if (arguments != null && arguments[0] instanceof String sql && TAKE_SQL.contains(method.getName())) {
            step.requireHarmless(sql);
        }
        try {
            return method.invoke(real, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }
}
