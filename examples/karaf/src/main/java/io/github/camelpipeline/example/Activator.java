package io.github.camelpipeline.example;

import io.github.camelpipeline.RowException;
import java.io.File;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.karaf.core.OsgiDefaultCamelContext;
import org.h2.jdbcx.JdbcDataSource;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/** Copies orders between two DataSource services, which Camel finds in the service registry by their property {@code name}. */
public final class Activator implements BundleActivator {
    private @Nullable CamelContext camel;

    @Override
    public void start(BundleContext bundle) throws Exception {
        offer(bundle, "shop", "(id INT PRIMARY KEY, cents INT) AS VALUES (1, 100), (2, 250), (3, -5)");
        offer(bundle, "warehouse", "(id INT PRIMARY KEY, cents INT CHECK (cents >= 0))");
        CamelContext context = new OsgiDefaultCamelContext(bundle);
        RouteBuilder.addRoutes(context, routes -> {
            routes.onException(RowException.class)
                    .handled(true)
                    .to("pipeline-dead-letter:orders?dataSource=#warehouse");
            routes.from(
                            "pipeline:orders?dataSource=#shop&incrementalColumn=id&repeatInterval=1s&checkpointDataSource=#warehouse")
                    .routeId("orders")
                    .to("pipeline:orders?dataSource=#warehouse")
                    .log("Copied ${header.CamelPipelineInserted} orders");
        });
        camel = context;
        context.start();
    }

    /** In a real installation another bundle does this, such as Pax JDBC. */
    private static void offer(BundleContext bundle, String name, String orders) throws SQLException {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:" + new File(bundle.getProperty("karaf.data"), name) + ";WRITE_DELAY=0");
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE IF NOT EXISTS orders " + orders);
        }
        bundle.registerService(DataSource.class, database, FrameworkUtil.asDictionary(Map.of("name", name)));
    }

    @Override
    public void stop(BundleContext bundle) {
        if (camel != null) {
            camel.stop();
        }
    }
}
