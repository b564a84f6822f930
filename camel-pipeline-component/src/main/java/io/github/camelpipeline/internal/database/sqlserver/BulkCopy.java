package io.github.camelpipeline.internal.database.sqlserver;

import com.microsoft.sqlserver.jdbc.ISQLServerBulkData;
import com.microsoft.sqlserver.jdbc.ISQLServerConnection;
import com.microsoft.sqlserver.jdbc.SQLServerBulkCopy;
import com.microsoft.sqlserver.jdbc.SQLServerBulkCopyOptions;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The driver's bulk copy, into a stage whose columns have their {@link Wire} types. */
final class BulkCopy {
    private BulkCopy() {}

    @SuppressWarnings("try")
    static void into(Connection connection, String stage, List<TableColumn> columns, Rows rows, int timeoutSeconds)
            throws SQLException {
        SQLServerBulkCopyOptions options = new SQLServerBulkCopyOptions();
        options.setKeepNulls(true);
        options.setCheckConstraints(true);
        options.setFireTriggers(true);
        options.setTableLock(true);
        options.setBulkCopyTimeout(timeoutSeconds);
        ISQLServerConnection driver = connection.unwrap(ISQLServerConnection.class);
        try (Staging.Session ignored = rememberColumns(driver);
                SQLServerBulkCopy copy = new SQLServerBulkCopy(driver)) {
            copy.setBulkCopyOptions(options);
            copy.setDestinationTableName(stage);
            for (int place = 1; place <= columns.size(); place++) {
                copy.addColumnMapping(place, place);
            }
            copy.writeToServer(new Data(columns.stream().map(Wire::of).toList(), rows));
        }
    }

    /**
     * Spares the two queries by which the driver learns its destination's columns. A stage is named after its columns,
     * so what the driver remembers stays true. That does not hold for the user's own bulk copies on this connection.
     */
    private static Staging.Session rememberColumns(ISQLServerConnection driver) {
        try {
            boolean before = driver.getcacheBulkCopyMetadata();
            driver.setcacheBulkCopyMetadata(true);
            return () -> driver.setcacheBulkCopyMetadata(before);
        } catch (NoSuchMethodError olderDriver) {
            return () -> {};
        }
    }

    private static final class Data implements ISQLServerBulkData {
        private static final long serialVersionUID = 1L;

        private final transient List<Wire> wires;
        private final transient Rows rows;
        private int row = -1;

        Data(List<Wire> wires, Rows rows) {
            this.wires = wires;
            this.rows = rows;
        }

        @Override
        public Set<Integer> getColumnOrdinals() {
            return IntStream.rangeClosed(1, wires.size()).boxed().collect(Collectors.toCollection(TreeSet::new));
        }

        @Override
        public String getColumnName(int column) {
            return "c" + column;
        }

        @Override
        public int getColumnType(int column) {
            return wires.get(column - 1).jdbcType();
        }

        @Override
        public int getPrecision(int column) {
            return wires.get(column - 1).precision();
        }

        @Override
        public int getScale(int column) {
            return wires.get(column - 1).scale();
        }

        @Override
        public boolean next() {
            return ++row < rows.size();
        }

        @Override
        public @Nullable Object[] getRowData() {
            @Nullable Object[] values = new Object[wires.size()];
            for (int column = 0; column < values.length; column++) {
                Object value = rows.value(row, column);
                values[column] = value == null ? null : wires.get(column).encode(value);
            }
            return values;
        }
    }
}
