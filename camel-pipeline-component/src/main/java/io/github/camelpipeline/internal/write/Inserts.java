package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Identities;
import io.github.camelpipeline.internal.database.Lease;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.Arrays;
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

    Inserts(Database database, Table table, int timeoutSeconds) throws SQLException {
        Dialect dialect = database.dialect();
        this.database = database;
        this.identities = dialect.identities();
        this.table = table;
        this.loader = database.call(connection -> dialect.loader(connection, table));
        this.timeoutSeconds = timeoutSeconds;
    }

    /** Keeps the rows' order, so each run of rows that have the same columns is one load. */
    void apply(List<TableColumn> columns, Rows rows, BatchScope scope) throws SQLException {
        int from = 0;
        while (from < rows.size()) {
            int to = from + 1;
            while (to < rows.size() && sameColumns(rows, from, to)) {
                to++;
            }
            load(columns, rows.subList(from, to), scope);
            from = to;
        }
    }

    static boolean sameColumns(Rows rows, int one, int other) {
        for (int column = 0; column < rows.columns().size(); column++) {
            if (rows.isAbsent(one, column) != rows.isAbsent(other, column)) {
                return false;
            }
        }
        return true;
    }

    private void load(List<TableColumn> all, Rows alike, BatchScope scope) throws SQLException {
        int[] present = IntStream.range(0, all.size())
                .filter(column -> !alike.isAbsent(0, column))
                .toArray();
        List<TableColumn> columns = Arrays.stream(present).mapToObj(all::get).toList();
        Rows rows = alike.project(columns.stream().map(TableColumn::asColumn).toList(), present);
        loader.insert(scope.connection(), columns, rows, timeoutSeconds);
        advanceIdentities(columns, rows, scope);
    }

    void advanceIdentities(List<TableColumn> columns, Rows rows, BatchScope scope) throws SQLException {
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
        try (Lease lease = database.begin()) {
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
