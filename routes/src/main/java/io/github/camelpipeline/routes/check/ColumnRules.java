package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.step.StepSyntax;
import io.github.camelpipeline.routes.internal.FailureText;
import io.github.camelpipeline.routes.internal.arguments.DatabaseArgument;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Follows the columns of a reader to its writers, by the databases' catalogs. After a step that may do anything, they are unknown. */
final class ColumnRules implements AutoCloseable {
    private static final Set<String> HARMLESS =
            Set.of("log", "setHeader", "setVariable", "setProperty", "delay", "throttle", "stop");

    private final CamelContext context;
    private final List<Flow> flows;
    private final Findings findings;
    private final Pools pools = new Pools();
    private final Deque<Flow> entered = new ArrayDeque<>();

    ColumnRules(CamelContext context, List<Flow> flows, Findings findings) {
        this.context = context;
        this.flows = flows;
        this.findings = findings;
    }

    void follow(Flow flow) {
        if (!flow.source().isCall()) {
            through(flow, flow.steps(), flow.source().isTable() ? read(flow, flow.source()) : null);
        }
    }

    private @Nullable Columns read(Flow flow, Address reader) {
        Table table = table(flow, flow.from(), reader, reader.path());
        if (table == null) {
            return null;
        }
        Columns columns = new Columns(table.columns(), findings, flow, flow.from());
        Stream.of("flagColumn", "keyColumns")
                .flatMap(option -> Names.list(reader.text(option)).stream())
                .forEach(columns::require);
        if (reader.has("incrementalColumn")) {
            columns.require(reader.text("incrementalColumn"))
                    .filter(cursor -> !table.view() && !table.isQuery() && !isIndexed(reader, table, cursor))
                    .ifPresent(cursor -> findings.warning(
                            "cursor-index",
                            flow,
                            flow.from(),
                            "No index of " + table.name() + " begins with " + cursor.name()
                                    + ", so each poll scans the table",
                            "Create one"));
        }
        columns.select(Names.list(reader.text("columns")));
        StepSyntax.columnsOfSpec(reader.text("columnSpec")).forEach(columns::blur);
        return columns;
    }

    private boolean isIndexed(Address reader, Table table, TableColumn cursor) {
        try {
            return table.uniqueKeys().stream().anyMatch(key -> key.get(0).equals(cursor.name()))
                    || database(reader).call(connection -> {
                        try (ResultSet indexes = connection
                                .getMetaData()
                                .getIndexInfo(
                                        table.name().catalog(),
                                        table.name().schema(),
                                        table.name().name(),
                                        false,
                                        true)) {
                            while (indexes.next()) {
                                if (indexes.getInt("ORDINAL_POSITION") == 1
                                        && cursor.name().equals(indexes.getString("COLUMN_NAME"))) {
                                    return true;
                                }
                            }
                            return false;
                        }
                    });
        } catch (SQLException e) {
            throw new SetupException("Cannot list the indexes of " + table.name() + ": " + e.getMessage(), e);
        }
    }

    private @Nullable Columns through(Flow flow, List<Step> steps, @Nullable Columns given) {
        Columns columns = given;
        for (Step step : steps) {
            columns = after(flow, step, columns == null ? null : columns.at(flow, step));
        }
        return columns;
    }

    private @Nullable Columns after(Flow flow, Step step, @Nullable Columns columns) {
        Address address = step.address();
        if (address == null) {
            if (step.branches()) {
                step.children().forEach(child -> through(flow, List.of(child), columns));
                return null;
            }
            Columns within = through(flow, step.children(), step.isErrorPath() ? null : columns);
            return HARMLESS.contains(step.kind()) || step.kind().equals("split")
                    ? columns
                    : step.kind().matches("policy|kamelet|step|pipeline|transacted") ? within : null;
        }
        Optional<Flow> called = Flow.calledBy(step, flows).filter(other -> !entered.contains(other));
        if (called.isPresent()) {
            entered.push(called.get());
            Columns result = through(called.get(), called.get().steps(), columns);
            entered.pop();
            return address.scheme().equals("direct") ? result : columns;
        }
        boolean looksInTable =
                address.scheme().equals("pipeline-lookup") && !address.has("map") && !address.has("function");
        Table table = address.isTable() || looksInTable
                ? table(
                        flow,
                        step,
                        address,
                        looksInTable && address.has("table") ? address.text("table") : address.path())
                : null;
        if (columns == null) {
            return null;
        }
        return switch (address.scheme()) {
            case "pipeline" -> table == null ? columns : columns.written(address, table);
            case "pipeline-cleanse" -> columns.cleansed(address);
            case "pipeline-convert" -> columns.converted(address);
            case "pipeline-lookup" -> columns.lookedUp(address, table);
            case "pipeline-transform" -> address.has("function") ? null : columns.transformed(address);
            case "log", "mock" -> columns;
            default -> null;
        };
    }

    private @Nullable Table table(Flow flow, Step step, Address address, String name) {
        try {
            DatabaseTables tables = new DatabaseTables(database(address));
            if (address.has("query")) {
                return tables.describeQuery(name, address.text("query"));
            }
            return address.has("tableDefinition")
                    ? tables.describeDefinition(name, address.text("tableDefinition"))
                    : tables.require(name);
        } catch (SQLException | IllegalArgumentException e) {
            findings.error("connect", flow, step, "Cannot look at " + address, FailureText.describe(e));
            return null;
        }
    }

    private Database database(Address address) {
        Matcher unset = Pattern.compile("\\{\\{([^:}]*)")
                .matcher(address.text("url") + address.text("username") + address.text("password"));
        if (unset.find()) {
            throw new SetupException("Set the property " + unset.group(1));
        }
        if (address.has("url")) {
            return pools.database(
                    new DatabaseArgument(address.text("url")).requireExisting().url(),
                    address.has("username") ? address.text("username") : null,
                    address.has("password") ? address.text("password") : null);
        }
        Object given = address.options().get("dataSource");
        DataSource source = given instanceof DataSource ready
                ? ready
                : given != null
                        ? context.getRegistry()
                                .lookupByNameAndType(given.toString().replaceFirst("^#(bean:)?", ""), DataSource.class)
                        : context.getRegistry().findSingleByType(DataSource.class);
        if (source == null) {
            throw new SetupException("Set url, or dataSource to a bean that exists");
        }
        return new Database(source);
    }

    @Override
    public void close() {
        pools.close();
    }
}
