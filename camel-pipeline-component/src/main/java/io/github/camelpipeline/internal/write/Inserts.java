package io.github.camelpipeline.internal.write;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Identities;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Inserts converted rows through the database's bulk loader. */
final class Inserts {
    private static final Logger LOG = LoggerFactory.getLogger(Inserts.class);

    private final Database database;
    private final Identities identities;
    private final Table table;
    private final BulkLoader loader;
    private final int timeoutSeconds;

    Inserts(Database database, Table table, BulkLoader loader, int timeoutSeconds) throws SQLException {
        this.database = database;
        this.identities = database.dialect().identities();
        this.table = table;
        this.loader = loader;
        this.timeoutSeconds = timeoutSeconds;
    }

    /** Returns how many rows the database says it has stored. */
    int load(List<TableColumn> columns, Rows rows, BatchScope scope) throws SQLException {
        // A lock on the table would keep an earlier batch from the commit that this one waits for.
        int stored = loader.insert(
                scope.connection(), columns, rows, timeoutSeconds, scope.placeInLine()::awaitEarlierBatches);
        advanceIdentities(columns, rows, scope);
        return stored;
    }

    /** Inserts rows that lack some of their key, and returns the whole key of each. A bulk load cannot tell those. */
    List<List<Object>> loadForKeys(List<TableColumn> columns, Rows rows, List<TableColumn> key, BatchScope scope)
            throws SQLException {
        List<TableColumn> missing =
                key.stream().filter(column -> !columns.contains(column)).toList();
        List<List<Object>> generated = database.dialect()
                .batchLoader(table)
                .insertReturning(scope.connection(), columns, rows, missing, timeoutSeconds);
        if (generated.size() != rows.size()) {
            throw new SetupException("The database told " + generated.size() + " keys for " + rows.size() + " rows of "
                    + table.name() + ": supply the key in the input, or leave generatedColumns out");
        }
        advanceIdentities(columns, rows, scope);
        return IntStream.range(0, rows.size())
                .mapToObj(row -> key.stream()
                        .map(column -> missing.contains(column)
                                ? generated.get(row).get(missing.indexOf(column))
                                : requireNonNull(rows.value(row, columns.indexOf(column))))
                        .toList())
                .toList();
    }

    private void advanceIdentities(List<TableColumn> columns, Rows rows, BatchScope scope) throws SQLException {
        for (int place = 0; place < columns.size(); place++) {
            TableColumn column = columns.get(place);
            if (column.fill() == TableColumn.Fill.IDENTITY) {
                long highest = highest(rows, place);
                if (identities.commits()) {
                    scope.afterCommit(() -> advanceAlone(column, highest));
                } else {
                    identities.advance(scope.connection(), table, column, highest);
                }
            }
        }
    }

    private void advanceAlone(TableColumn column, long highest) {
        try (BorrowedConnection lease = database.begin()) {
            if (lease.owner() != BorrowedConnection.Owner.US) {
                throw new SQLException("that would commit the distributed transaction");
            }
            identities.advance(lease.connection(), table, column, highest);
            lease.connection().commit();
        } catch (SQLException e) {
            LOG.warn(
                    "The generator of {} in {} could not be moved past {}: {}",
                    column.name(),
                    table.name(),
                    highest,
                    e.getMessage());
        }
    }

    private static long highest(Rows rows, int place) {
        return IntStream.range(0, rows.size())
                .mapToLong(row -> rows.value(row, place) instanceof Number id ? id.longValue() : Long.MIN_VALUE)
                .max()
                .orElseThrow();
    }
}
