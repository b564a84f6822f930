package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.column.EncodedColumn;
import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Inserts through COPY FROM STDIN: binary if every column has that form, else text. */
final class CopyLoader implements BulkLoader {
    private static final byte[] SIGNATURE = "PGCOPY\n\377\r\n\0".getBytes(StandardCharsets.ISO_8859_1);
    private final Dialect dialect;
    private final Table table;
    private final BulkLoader fallback;

    CopyLoader(Dialect dialect, Table table, BulkLoader fallback) {
        this.dialect = dialect;
        this.table = table;
        this.fallback = fallback;
    }

    @Override
    @SuppressWarnings("try")
    public int insert(Connection connection, List<TableColumn> columns, Rows rows, int timeoutSeconds)
            throws SQLException {
        PostgresMapping[] fields = Arrays.stream(dialect.values().mappings(columns))
                .map(PostgresMapping.class::cast)
                .toArray(PostgresMapping[]::new);
        boolean needsCast =
                Arrays.stream(fields).anyMatch(field -> !field.placeholder().equals("?"));
        if (columns.isEmpty() || needsCast || !connection.isWrapperFor(PGConnection.class)) {
            return fallback.insert(connection, columns, rows, timeoutSeconds);
        }
        PGConnection driver = connection.unwrap(PGConnection.class);
        try (Staging.Session parsing = TextSettings.whileParsing(connection, columns);
                CopyTimeout timeout = CopyTimeout.start(driver, timeoutSeconds)) {
            return copy(driver, columns, fields, rows);
        }
    }

    private int copy(PGConnection connection, List<TableColumn> columns, PostgresMapping[] fields, Rows rows)
            throws SQLException {
        boolean binary = Arrays.stream(fields).allMatch(PostgresMapping::hasBinaryForm);
        CopyIn copy = connection
                .getCopyAPI()
                .copyIn("COPY " + table.sql() + " (" + dialect.catalog().quote(columns) + ") FROM STDIN"
                        + (binary ? " (FORMAT binary)" : ""));
        try {
            CopyBuffer out = new CopyBuffer(copy);
            if (binary) {
                writeBinary(out, fields, rows);
            } else {
                writeText(out, columns.size(), rows);
            }
            out.flush();
            return (int) copy.endCopy();
        } catch (SQLException | RuntimeException | Error e) {
            abort(copy, e);
            throw e;
        }
    }

    /** A COPY left open would make the rollback wait for ever. */
    private static void abort(CopyIn copy, Throwable cause) {
        try {
            if (copy.isActive()) {
                copy.cancelCopy();
            }
        } catch (SQLException e) {
            cause.addSuppressed(e);
        }
    }

    private static void writeBinary(CopyBuffer out, PostgresMapping[] fields, Rows rows) throws SQLException {
        @Nullable EncodedColumn[] encoded = new EncodedColumn[fields.length];
        for (int column = 0; column < fields.length; column++) {
            EncodedColumn values = rows.encoded(column);
            encoded[column] = values != null && fields[column].loads(values.encoding()) ? values : null;
        }
        out.raw(SIGNATURE).int32(0).int32(0);
        for (int row = 0; row < rows.size(); row++) {
            out.int16(fields.length);
            for (int column = 0; column < fields.length; column++) {
                EncodedColumn values = encoded[column];
                if (values != null) {
                    out.field(values, row);
                    continue;
                }
                Object value = rows.value(row, column);
                if (value == null) {
                    out.int32(-1);
                } else {
                    fields[column].writeBinary(out, value);
                }
            }
        }
        out.int16(-1);
    }

    private static void writeText(CopyBuffer out, int columns, Rows rows) throws SQLException {
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < columns; column++) {
                Object value = rows.value(row, column);
                if (value == null) {
                    out.int8('\\').int8('N');
                } else {
                    out.escapedText(Literals.of(value));
                }
                out.int8(column == columns - 1 ? '\n' : '\t');
            }
        }
    }
}
