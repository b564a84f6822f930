package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.WrittenTable;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.file.Expected;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.options.Operation;
import io.github.camelpipeline.options.TableOptions;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Row;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes batches into one table, and keeps up with changes to its columns. Several threads may use it at once. */
public final class TableWriter {
    private static final Logger LOG = LoggerFactory.getLogger(TableWriter.class);

    /** What a writer is made from. */
    public record Setup(
            Database database,
            String table,
            TableOptions tableOptions,
            WriterOptions options,
            Mapping mapping,
            int timeoutSeconds) {}

    final FatalRows fatalRows = new FatalRows();

    private final Setup setup;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final Set<String> warnedOfRounding = ConcurrentHashMap.newKeySet();
    private volatile TableModel model;
    private final boolean computes;

    /** Refuses a set-up that is wrong with a {@link SetupException}. */
    public TableWriter(Setup setup, Collection<String> computedColumns) throws SQLException {
        this.setup = setup;
        this.computes = !computedColumns.isEmpty();
        this.model = setup.database().call(connection -> new TableModel(setup, connection));
        computedColumns.forEach(column -> model.table.require(column, "expression." + column));
    }

    public Setup setup() {
        return setup;
    }

    public Database database() {
        return setup.database();
    }

    public String tableName() {
        return model.table.name().toString();
    }

    public WrittenTable written() {
        return new WrittenTable(database(), model.table, setup.options().getOperation() != Operation.INSERT);
    }

    /** The scope for one exchange's writes. */
    public BatchScope enter(@Nullable BatchScope around) throws SQLException {
        // A hook may alter the table on a connection of its own, as one that adds a partition does.
        boolean hooked = setup.options().getBeforeBatch() != null;
        return BatchScope.enter(around, database(), hooked ? null : model.shapeLock);
    }

    /** Begins a batch, in which some columns may be computed from each row. */
    public BatchWrite begin(BatchScope scope, Map<String, Function<Row, ? extends @Nullable Object>> computed)
            throws SQLException {
        return new BatchWrite(this, current(scope), scope, computed);
    }

    /** What the table, as it is now, tells about a file for it. */
    public Expected expected(BatchScope scope) throws SQLException {
        TableModel current = current(scope);
        return setup.mapping()
                .expected(current.table, computes)
                .inOrder(
                        !current.required.isEmpty()
                                ? current.required
                                : current.table.columns().stream()
                                        .filter(column -> column.fill() != TableColumn.Fill.COMPUTED
                                                && (column.fill() != TableColumn.Fill.IDENTITY
                                                        || setup.options().isAllowIdentityInsert()))
                                        .map(TableColumn::name)
                                        .toList());
    }

    private TableModel current(BatchScope scope) throws SQLException {
        TableModel current = model;
        // Before and not after a failure: a binary load into a column of another type may not fail at all.
        if (!current.isCurrent(scope)) {
            LOG.info("Table {} has changed, and is read again", tableName());
            current = new TableModel(setup, scope.connection());
            model = current;
        }
        return current;
    }

    void warnRounded(TableColumn column) {
        if (warnedOfRounding.add(column.name())) {
            LOG.warn(
                    "Column {} of {} has the type {}, which rounds, cuts or pads some values as an INSERT would:"
                            + " widen it, or set refuseRounding=true to make such rows bad rows",
                    column.name(),
                    tableName(),
                    column.typeName());
        }
    }

    void warnLeftOut(TableColumn column) {
        if (warned.add(column.name())) {
            LOG.warn(
                    "The database generates {} of {}, so the input's values for it are not written{}",
                    column.name(),
                    tableName(),
                    column.fill() == TableColumn.Fill.IDENTITY ? ": set allowIdentityInsert=true to keep them" : "");
        }
    }
}
