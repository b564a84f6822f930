package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.database.DeferredChecks;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.database.Names;
import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.internal.step.RowFailure;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.options.TableOptions;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes batches into one table, and tells which rows it would not take. Several threads may use it at once. */
public final class TableWriter {
    private static final Logger LOG = LoggerFactory.getLogger(TableWriter.class);

    /** What a writer is made from. */
    public record Setup(
            Database database, String table, TableOptions tableOptions, WriterOptions options, int timeoutSeconds) {}

    private final Setup setup;
    private final Dialect dialect;
    private final Table table;
    private final Inserts inserts;
    private final DeferredChecks deferred;
    private final boolean triggers;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** Refuses a set-up that is wrong with a {@link SetupException}. */
    public TableWriter(Setup setup) throws SQLException {
        Database database = setup.database();
        this.setup = setup;
        this.dialect = database.dialect();
        this.table = database.call(connection -> dialect.catalog().require(connection, setup.table()));
        this.inserts = new Inserts(database, table, setup.timeoutSeconds());
        this.deferred = setup.options().isDeferConstraints()
                ? DeferredChecks.NONE
                : database.call(connection -> dialect.deferredChecks(connection, table));
        this.triggers =
                table.view() || database.call(connection -> dialect.catalog().hasTriggers(connection, table));
        table.require(Names.list(setup.tableOptions().getColumns()), "columns");
    }

    public Database database() {
        return setup.database();
    }

    public String tableName() {
        return table.name().toString();
    }

    /**
     * Writes the rows that the table takes, in the scope's transaction, and returns the failures of the others in order.
     * It may stop once there are more than are tolerated.
     */
    public List<RowFailure> write(Rows input, BatchScope scope, int tolerated) throws SQLException {
        ColumnPlan plan = ColumnPlan.match(
                input.columns(),
                table,
                Names.list(setup.tableOptions().getColumns()),
                setup.options(),
                this::warnLeftOut);
        NavigableMap<Integer, RowFailure> failures = new TreeMap<>();
        Rows rows = Converted.rows(
                plan.apply(input),
                plan.columns().stream()
                        .map(column -> new ColumnCheck(column, dialect.values(), triggers))
                        .toList(),
                failures);
        // When the batch is lost anyway, the rows before its first failure are sent only to see if one of them is the
        // first.
        int end = failures.size() > tolerated ? failures.firstKey() : rows.size();
        int[] good = IntStream.range(0, end)
                .filter(row -> failures.isEmpty() || !failures.containsKey(row))
                .toArray();
        DeferredChecks checks = usable(deferred, scope);
        Rows sent = good.length == rows.size() ? rows : rows.select(good);
        Errors errors = dialect.errors();
        new Isolation(scope, errors, sent, (some, piece) -> {
                    apply(plan, some, piece);
                    checks.check(piece.connection());
                })
                .run(Math.max(0, tolerated - failures.size()), true)
                .forEach((row, error) ->
                        failures.put(good[row], Refusals.describe(good[row], sent.get(row), error, errors)));
        return List.copyOf(failures.values());
    }

    private void apply(ColumnPlan plan, Rows rows, BatchScope scope) throws SQLException {
        int size = setup.tableOptions().getBatchSize();
        for (int from = 0; from < rows.size(); from += Math.min(size, rows.size() - from)) {
            inserts.apply(plan.columns(), rows.subList(from, from + Math.min(size, rows.size() - from)), scope);
        }
    }

    /** If an earlier step has left a constraint open for a later one to meet, its check says nothing about our rows. */
    private DeferredChecks usable(DeferredChecks checks, BatchScope scope) throws SQLException {
        if (checks == DeferredChecks.NONE) {
            return checks;
        }
        try (BatchScope probe = scope.enter()) {
            checks.check(probe.connection());
            return checks;
        } catch (SQLException e) {
            if (dialect.errors().classify(e) != Errors.Kind.BAD_ROW) {
                throw e;
            }
            return DeferredChecks.NONE;
        }
    }

    private void warnLeftOut(TableColumn column) {
        if (warned.add(column.name())) {
            LOG.warn(
                    "The database generates {} of {}, so the input's values for it are not written{}",
                    column.name(),
                    table.name(),
                    column.fill() == TableColumn.Fill.IDENTITY ? ": set allowIdentityInsert=true to keep them" : "");
        }
    }
}
