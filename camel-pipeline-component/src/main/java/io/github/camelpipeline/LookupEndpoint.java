package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.camel.producer.CompiledStep;
import io.github.camelpipeline.internal.camel.producer.Mappings;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.step.FunctionSource;
import io.github.camelpipeline.internal.step.Lookup;
import io.github.camelpipeline.internal.step.LookupSource;
import io.github.camelpipeline.internal.step.TableSource;
import io.github.camelpipeline.internal.step.Workers;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.options.DatabaseOptions;
import io.github.camelpipeline.options.LookupOptions;
import io.github.camelpipeline.options.ParallelOptions;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.ValueType;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.camel.Category;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;

/** Add values to rows from a table, a map or a function. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "pipeline-lookup",
        title = "Pipeline Lookup",
        syntax = "pipeline-lookup:name",
        producerOnly = true,
        category = Category.DATABASE)
public class LookupEndpoint extends StepEndpoint {
    @UriParam
    private final LookupOptions lookupOptions = new LookupOptions();

    @UriParam
    private final DatabaseOptions databaseOptions = new DatabaseOptions();

    @UriParam
    private final ParallelOptions parallelOptions = new ParallelOptions();

    private volatile List<Database> databases = List.of();

    LookupEndpoint(String uri, LookupComponent component, String name) {
        super(uri, component, name);
    }

    @Override
    CompiledStep compile(Supplier<ExecutorService> threads) throws SQLException {
        Lookup lookup = new Lookup(
                source(threads), lookupOptions, lookupOptions.getMap() == null && !lookupOptions.isPreload());
        return (exchange, guard) -> {
            BatchScope scope = Scopes.of(exchange);
            if (scope != null
                    && !lookupOptions.isPreload()
                    && databases.stream().anyMatch(scope::isOn)) {
                // The table may show what earlier batches wrote.
                scope.placeInLine().requireOrder();
            }
            return lookup.in(scope, guard);
        };
    }

    private LookupSource source(Supplier<ExecutorService> threads) throws SQLException {
        LookupOptions options = lookupOptions;
        String into = Objects.toString(options.getInto(), getName());
        if (Stream.of(options.getMap(), options.getFunction(), options.getTable())
                        .filter(Objects::nonNull)
                        .count()
                > 1) {
            throw new SetupException("A lookup has one source: set map, function or table");
        }
        if (options.getMap() != null) {
            if (!(Mappings.bean(getCamelContext(), options.getMap()) instanceof Map<?, ?> map)) {
                throw new SetupException("map must name a bean that is a java.util.Map, as #name");
            }
            return FunctionSource.ofMap(map, into);
        }
        if (options.getFunction() != null) {
            List<Column> columns = (options.getInto() != null ? List.of(into) : Names.list(options.getColumns()))
                    .stream().map(name -> new Column(name, ValueType.OTHER)).toList();
            return new FunctionSource(
                    Mappings.function(getCamelContext(), options.getFunction(), "function"),
                    into,
                    columns,
                    new Workers(parallelOptions, threads),
                    parallelOptions.getTimeout());
        }
        Database database = getCamelContext()
                .getComponent("pipeline", PipelineComponent.class)
                .database(databaseOptions);
        databases = List.of(database);
        return new TableSource(
                database, Objects.toString(options.getTable(), getName()), options, databaseOptions.timeoutSeconds());
    }

    @Override
    List<Database> databases() {
        return databases;
    }

    @Override
    boolean callsOut() {
        return true;
    }

    public LookupOptions getLookupOptions() {
        return lookupOptions;
    }

    public DatabaseOptions getDatabaseOptions() {
        return databaseOptions;
    }

    @Override
    boolean isTimeoutBadRow() {
        return parallelOptions.isTimeoutIsBadRow();
    }

    public ParallelOptions getParallelOptions() {
        return parallelOptions;
    }
}
