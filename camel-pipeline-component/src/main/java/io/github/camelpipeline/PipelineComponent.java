package io.github.camelpipeline;

import com.zaxxer.hikari.HikariDataSource;
import io.github.camelpipeline.internal.camel.consumer.Readers;
import io.github.camelpipeline.internal.camel.observe.Lineage;
import io.github.camelpipeline.internal.camel.outcome.RouteWatch;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.DatabaseFiles;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.options.Credentials;
import io.github.camelpipeline.options.DatabaseOptions;
import io.github.camelpipeline.options.MappingOptions;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.HealthCheckComponent;
import org.jspecify.annotations.Nullable;

/** Reads tables incrementally and writes them in bulk. */
@Component("pipeline")
public class PipelineComponent extends HealthCheckComponent {
    private final Pools pools = new Pools();
    private final Readers readers = new Readers();

    @Metadata(autowired = true, description = "The database of endpoints that name none.")
    private @Nullable DataSource dataSource;

    @Metadata(
            label = "advanced",
            description =
                    "An endpoint that is sent what each step and writer does to each row, in the batch's transaction.")
    private @Nullable String lineage;

    private @Nullable Lineage lineageSender;

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        PipelineEndpoint endpoint = new PipelineEndpoint(uri, this, remaining);
        MappingOptions mapping = endpoint.getMappingOptions();
        mapping.setColumn(extract(parameters, "column."));
        mapping.setConverter(extract(parameters, "converter."));
        mapping.setExpression(extract(parameters, "expression."));
        mapping.setJson(extract(parameters, "json."));
        if (parameters.get("columnSpec") instanceof List<?> repeated) {
            parameters.put("columnSpec", repeated.stream().map(String::valueOf).collect(Collectors.joining("\n")));
        }
        setProperties(endpoint, parameters);
        return endpoint;
    }

    /**
     * The pool that endpoints with this URL and user share. It closes when this component shuts down.
     */
    public DataSource pool(String url, @Nullable String username, @Nullable String password) {
        return pools.database(url, username, password).dataSource();
    }

    private static Map<String, Object> extract(Map<String, Object> parameters, String prefix) {
        return org.apache.camel.util.PropertiesHelper.extractProperties(parameters, prefix);
    }

    /** The pools that it has opened, by their URLs without settings. */
    public Map<String, HikariDataSource> pools() {
        return pools.byName();
    }

    /** Also called as the component starts, where no plug-in is found: in OSGi, and in early versions of Camel. */
    static void bindBeans(CamelContext context) {
        Map.of(
                        PipelineTransaction.NAME,
                        new PipelineTransaction(),
                        PipelineState.NAME,
                        new PipelineState(),
                        RowBatches.NAME,
                        new RowBatches())
                .forEach((name, bean) -> {
                    if (context.getRegistry().lookupByName(name) == null) {
                        context.getRegistry().bind(name, bean);
                    }
                });
    }

    Readers readers() {
        return readers;
    }

    /** The database that these options name, if they name one. */
    @Nullable
    Database namedDatabase(DatabaseOptions options) {
        Database named = lookUp(options);
        return named == null ? null : named.withTimeout(options.timeoutSeconds());
    }

    private @Nullable Database lookUp(DatabaseOptions options) {
        DataSource bean = options.getDataSource();
        String url = options.getUrl();
        Supplier<Credentials> credentials = options.getCredentials();
        if (bean != null && url != null) {
            throw new SetupException("A database is named twice: set a data source or a URL for it, not both");
        }
        if (url == null) {
            return bean == null ? null : database(bean);
        }
        if (isUrlOfTable(url)) {
            // A checkpoint or dead letters may start a new database, but not one in which a table is expected.
            requireFile(url);
        }
        if (credentials == null) {
            return pools.database(url, options.getUsername(), options.getPassword());
        }
        return pools.databaseWithLogin(url, credentials, settings -> {
            Credentials now = credentials.get();
            settings.setProperty("user", now.username());
            settings.setProperty("password", now.password());
        });
    }

    private boolean isUrlOfTable(String url) {
        return getCamelContext().getEndpoints().stream()
                .anyMatch(endpoint -> endpoint instanceof PipelineEndpoint table
                        && url.equals(table.getDatabaseOptions().getUrl()));
    }

    private static void requireFile(@Nullable String url) {
        if (url != null && !DatabaseFiles.createsTables(url)) {
            DatabaseFiles.requireExisting(url);
        }
    }

    private static Database database(DataSource bean) {
        return bean instanceof JoiningDataSource joining ? joining.database() : new Database(bean);
    }

    /** The database that options name, or else this component's. It is for the library's other modules. */
    public Database database(DatabaseOptions options) {
        requireFile(options.getUrl());
        Database named = namedDatabase(options);
        if (named != null) {
            return named;
        }
        if (dataSource == null) {
            throw new SetupException("No database is named: set dataSource or url");
        }
        return database(dataSource).withTimeout(options.timeoutSeconds());
    }

    @Override
    protected void doInit() throws Exception {
        super.doInit();
        CamelContext context = getCamelContext();
        bindBeans(context);
        lineageSender = new Lineage(
                context,
                () -> context.hasComponent("pipeline") instanceof PipelineComponent named ? named.getLineage() : null);
        context.getCamelContextExtension().addContextPlugin(Lineage.class, lineageSender);
        RouteWatch.of(context);
    }

    @Override
    protected void doShutdown() throws Exception {

        if (lineageSender != null) {
            lineageSender.stop();
        }
        pools.close();
        super.doShutdown();
    }

    public @Nullable DataSource getDataSource() {
        return dataSource;
    }

    public void setDataSource(@Nullable DataSource dataSource) {
        this.dataSource = dataSource;
    }

    public @Nullable String getLineage() {
        return lineage;
    }

    public void setLineage(@Nullable String lineage) {
        this.lineage = lineage;
    }
}
