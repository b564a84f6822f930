package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.JoiningDataSource;
import java.io.IOException;
import java.net.URI;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import javax.tools.ToolProvider;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.file.cluster.FileLockClusterService;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.apache.camel.impl.DefaultCamelContext;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles each route in Java that the manual shows, straight from its page, and runs it until a row arrives. */
public class ManualRoutesTest {
    private static final String AROUND =
            """
            import io.github.camelpipeline.*;
            import io.github.camelpipeline.dsl.*;
            import io.github.camelpipeline.routes.policy.*;
            import io.github.camelpipeline.routes.web.*;
            import java.math.*;
            import java.sql.*;
            import java.time.*;
            import java.util.*;

            public class Route%d extends org.apache.camel.builder.RouteBuilder {
                record Order(int id) {}

                static class Pricing {
                    static Order price(Order order) { return order; }
                }

                public void configure() throws Exception {
                    var context = getContext();
                    var shop = (javax.sql.DataSource) context.getRegistry().lookupByName("shop");
                    var warehouse = (javax.sql.DataSource) context.getRegistry().lookupByName("warehouse");
                    %s
                }
            }""";
    private static final String ORDERS = " (id INT PRIMARY KEY, email VARCHAR(9), amount VARCHAR(9), customer_id INT)";

    @TempDir
    static Path classes;

    @TempDir
    Path folder;

    private static List<String> routes;

    /** The manual's stored procedure. */
    public static void noteLoad(int rows) {
        assertThat(rows).isPositive();
    }

    @BeforeAll
    static void compile() throws IOException {
        routes = new ArrayList<>();
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", System.getProperty("java.class.path")));
        try (Stream<Path> pages = Files.list(Path.of("../docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Path.of("../README.md")),
                            pages.filter(each -> each.toString().endsWith(".md"))
                                    .sorted())
                    .toList()) {
                assertThat(page)
                        .as("routes in YAML or XML belong in examples/")
                        .content()
                        .doesNotContain("```yaml", "```xml");
                Pattern.compile("(?s)```java\n(.*?)```")
                        .matcher(Files.readString(page))
                        .results()
                        .map(block -> block.group(1))
                        .filter(code -> code.contains("from(") || code.contains(".to("))
                        .forEach(routes::add);
            }
        }
        for (int number = 0; number < routes.size(); number++) {
            String code = routes.get(number)
                    .replace("file:inbox", "file:{{inbox}}")
                    .replaceAll("(from\\(\"[^\"]*pipeline:[\\w.]+\\?)", "$1checkpointDirectory={{inbox}}-checkpoints&")
                    .replace("0+0/15+6-20+?+*+MON-FRI", "*+*+*+?+*+*");
            arguments.add(Files.writeString(classes.resolve("Route" + number + ".java"), AROUND.formatted(number, code))
                    .toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }

    static List<String> routes() {
        return routes;
    }

    private String database(CamelContext context, String name) throws SQLException {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:" + name + folder.getFileName() + ";DB_CLOSE_DELAY=-1");
        context.getRegistry().bind(name, database);
        execute(
                database.getURL(),
                "CREATE SCHEMA sales",
                "CREATE TABLE orders" + ORDERS,
                "CREATE TABLE sales.orders" + ORDERS,
                "CREATE TABLE patients" + ORDERS,
                "CREATE TABLE lines (id INT, invoice INT)",
                "CREATE TABLE customers (id INT PRIMARY KEY, name VARCHAR(9))",
                "CREATE TABLE loads (finished TIMESTAMP)",
                "CREATE TABLE invoices (id INT, loaded BOOLEAN)",
                "CREATE TABLE audit" + ORDERS,
                "CREATE ALIAS note_load FOR '" + getClass().getName() + ".noteLoad'");
        return database.getURL();
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("routes")
    void itRuns(String code) throws Exception {
        try (CamelContext context = new DefaultCamelContext();
                URLClassLoader loader =
                        new URLClassLoader(new java.net.URL[] {classes.toUri().toURL()})) {
            String shop = database(context, "shop");
            String warehouse = database(context, "warehouse");
            database(context, "archive");
            execute(
                    shop,
                    "INSERT INTO orders VALUES (1, 'a', '$1.50', 1)",
                    "INSERT INTO sales.orders SELECT * FROM orders");
            Files.writeString(Files.createDirectory(folder.resolve("inbox")).resolve("a.csv"), "id,email\n1,a\n");
            context.getPropertiesComponent()
                    .addInitialProperty("inbox", folder.resolve("inbox").toString());
            context.getRegistry()
                    .bind(
                            "joined",
                            new JoiningDataSource(
                                    context.getRegistry().lookupByNameAndType("warehouse", DataSource.class)));
            VertxPlatformHttpServer http = services(context, code);
            context.addRoutes((RouteBuilder) loader.loadClass("Route" + routes.indexOf(code))
                    .getConstructor()
                    .newInstance());
            if (code.contains("from(\"pipeline-dead-letter")) {
                try (CamelContext earlier = new DefaultCamelContext()) {
                    earlier.start();
                    earlier.createProducerTemplate()
                            .sendBody("pipeline-dead-letter:orders?url=RAW(" + warehouse + ")", Map.of("id", 1));
                }
            }
            if (code.contains("changeTracking")) {
                assertThatThrownBy(context::start).hasStackTraceContaining("H2 has no change tracking");
                return;
            }

            context.start();
            context.getRoutes().stream()
                    .map(Route::getEndpoint)
                    .filter(start -> start.getEndpointUri().matches("(direct|seda):.*"))
                    .forEach(start -> context.createProducerTemplate()
                            .sendBodyAndHeader(start, List.of(Map.of("id", 1)), "invoice", 1));

            if (http != null) {
                assertThat(URI.create("http://127.0.0.1:" + http.getPort() + "/pipelines/api/pipelines")
                                .toURL()
                                .openStream())
                        .hasContent("[]");
            } else {
                await().atMost(Duration.ofMinutes(1))
                        .until(
                                () -> query(
                                        warehouse,
                                        "SELECT id FROM orders UNION ALL SELECT id FROM sales.orders UNION ALL SELECT id FROM patients UNION ALL SELECT id FROM lines"),
                                List.of("1")::equals);
            }
        }
    }

    private VertxPlatformHttpServer services(CamelContext context, String code) throws Exception {
        if (code.contains("master:")) {
            FileLockClusterService cluster = new FileLockClusterService();
            cluster.setId("node");
            cluster.setRoot(folder.toString());
            cluster.setAcquireLockDelay(100, TimeUnit.MILLISECONDS);
            cluster.setAcquireLockInterval(100, TimeUnit.MILLISECONDS);
            context.addService(cluster);
        }
        if (!code.contains("platform-http:")) {
            return null;
        }
        VertxPlatformHttpServerConfiguration loopback = new VertxPlatformHttpServerConfiguration();
        loopback.setBindHost("127.0.0.1");
        loopback.setBindPort(0);
        VertxPlatformHttpServer http = new VertxPlatformHttpServer(loopback);
        context.addService(http);
        return http;
    }
}
