package io.github.camelpipeline.contract;

import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.testing.CapturedLog;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spi.Registry;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A Camel context with two empty databases of one engine, as the beans {@code source} and {@code target}. */
public abstract class DatabaseTestSupport extends CamelTestSupport {
    protected final Engine engine;
    protected TestDatabase source;
    protected TestDatabase target;

    @RegisterExtension
    protected final CapturedLog log = new CapturedLog();

    @TempDir
    protected Path folder;

    protected DatabaseTestSupport(Engine engine) {
        this.engine = engine;
    }

    /** Defines routes. */
    @FunctionalInterface
    protected interface Routes {
        void in(RouteBuilder routes) throws Exception;
    }

    @Override
    protected void bindToRegistry(Registry registry) {
        source = engine.create();
        target = engine.create();
        registry.bind("source", source.dataSource());
        registry.bind("target", target.dataSource());
    }

    @AfterEach
    protected void dropDatabases() {
        context.stop();
        source.close();
        target.close();
    }

    protected void routes(Routes definition) throws Exception {
        RouteBuilder.addRoutes(context, definition::in);
    }

    protected PipelineReader reader(String routeId) {
        return (PipelineReader) context.getRoute(routeId).getConsumer();
    }

    /** Waits for a route that reads once, and throws what it failed with. */
    protected long finish(String routeId) throws Exception {
        try {
            reader(routeId).completion().toCompletableFuture().get(2, TimeUnit.MINUTES);
        } catch (ExecutionException e) {
            throw (Exception) e.getCause();
        }
        return reader(routeId).rowsCommitted();
    }

    /** Adds the route {@code copy}, waits for it and removes it again. Returns the rows that it committed. */
    protected long runOnce(Routes definition) throws Exception {
        try {
            routes(definition);
            return finish("copy");
        } finally {
            remove("copy");
        }
    }

    protected void remove(String routeId) throws Exception {
        context.getRouteController().stopRoute(routeId);
        context.removeRoute(routeId);
    }

    /** The reader of source table t, with its checkpoint in the target. */
    protected static String fromT(String options) {
        return "pipeline:t?dataSource=#source&checkpointDataSource=#target" + (options.isEmpty() ? "" : "&" + options);
    }

    /** The writer of target table t. */
    protected static String toT(String options) {
        return "pipeline:t?dataSource=#target" + (options.isEmpty() ? "" : "&" + options);
    }

    protected long copy(String readerOptions) throws Exception {
        return runOnce(r -> r.from(fromT(readerOptions)).routeId("copy").to(toT("")));
    }

    /** Sends a body to the writer of target table t, and throws what that failed with. */
    protected Message write(String options, Object body) throws Exception {
        return send(toT(options), body);
    }

    protected Message send(String uri, Object body) throws Exception {
        Exchange result = template.send(uri, exchange -> exchange.getMessage().setBody(body));
        if (result.getException() != null) {
            throw result.getException();
        }
        return result.getMessage();
    }

    /** Table t(id, v) with a primary key in the source, and without any in the target, where doubles would show. */
    protected void createT() {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))");
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(20))");
    }

    protected void insert(long... ids) {
        source.execute(Arrays.stream(ids)
                .mapToObj(id -> "(" + id + ", 'v" + id + "')")
                .collect(Collectors.joining(", ", "INSERT INTO t (id, v) VALUES ", "")));
    }

    protected void insertRange(long first, long last) {
        insert(LongStream.rangeClosed(first, last).toArray());
    }

    protected List<Long> targetIds() {
        return target.query("SELECT id FROM t ORDER BY id").stream()
                .map(Long::valueOf)
                .toList();
    }

    protected static List<Long> range(long first, long last) {
        return LongStream.rangeClosed(first, last).boxed().toList();
    }

    /** A row from names and values in turn; unlike Map.of it keeps their order and takes null. */
    protected static Map<String, Object> row(Object... namesAndValues) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (int place = 0; place < namesAndValues.length; place += 2) {
            row.put((String) namesAndValues[place], namesAndValues[place + 1]);
        }
        return row;
    }

    /** The messages of a failure and its causes, in lower case, since databases differ in the case of names. */
    protected static String failureOf(org.junit.jupiter.api.function.Executable action) {
        StringJoiner messages = new StringJoiner("\n");
        for (Throwable cause = org.junit.jupiter.api.Assertions.assertThrows(Exception.class, action);
                cause != null;
                cause = cause.getCause()) {
            messages.add(String.valueOf(cause.getMessage()));
        }
        return messages.toString().toLowerCase(Locale.ROOT);
    }

    /** The name as the engine stores one that was not quoted. */
    protected String stored(String name) {
        return engine == Engine.H2 || engine == Engine.HSQLDB ? name.toUpperCase(Locale.ROOT) : name;
    }

    protected String quoted(String name) {
        return engine == Engine.MARIADB ? "`" + name + "`" : '"' + name + '"';
    }
}
