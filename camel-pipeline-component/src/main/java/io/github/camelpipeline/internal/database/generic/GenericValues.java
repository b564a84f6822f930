package io.github.camelpipeline.internal.database.generic;

import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/** Values for a driver that we know nothing about, and that may lack java.time or get it wrong. */
final class GenericValues extends Values {
    private static final int FIRST_GREGORIAN_YEAR = 1583;

    private volatile boolean readsJavaTime = true;
    private volatile boolean bindsJavaTime = true;

    @Override
    protected ColumnMapping createMapping(TableColumn column) {
        if (column.jdbcType() == Types.BLOB) {
            return new LargeBinary(column);
        }
        return switch (column.type()) {
            case DATE, TIME, DATE_TIME -> new WallClock(column);
            default -> new ColumnMapping(column);
        };
    }

    /** JDBC promises only getBlob here: UCanAccess answers getBytes with its own pointer to the value. */
    private static final class LargeBinary extends ColumnMapping {
        LargeBinary(TableColumn column) {
            super(column);
        }

        @Override
        public @Nullable Object read(ResultSet result, int index) throws SQLException {
            java.sql.Blob blob = result.getBlob(index);
            if (blob == null) {
                return null;
            }
            return blob.length() == 0 ? new byte[0] : blob.getBytes(1, Math.toIntExact(blob.length()));
        }
    }

    /** Dates and times without a zone, through java.time where the driver has it and through java.sql otherwise. */
    private final class WallClock extends ColumnMapping {
        WallClock(TableColumn column) {
            super(column);
        }

        @Override
        public @Nullable Object read(ResultSet result, int index) throws SQLException {
            if (readsJavaTime) {
                try {
                    Object value = super.read(result, index);
                    if (!isJulian(value)) {
                        return value;
                    }
                } catch (SQLException | AbstractMethodError | UnsupportedOperationException e) {
                    // Drivers differ in how they refuse. Any other failure repeats here.
                    Object value = JdbcTimes.get(result, index, type);
                    readsJavaTime = false;
                    return value;
                }
            }
            return JdbcTimes.get(result, index, type);
        }

        @Override
        public void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
            if (value != null && (!bindsJavaTime || isJulian(value)) && JdbcTimes.bind(statement, index, value)) {
                return;
            }
            try {
                super.bind(statement, index, value);
            } catch (SQLException | UnsupportedOperationException e) {
                if (value == null || !JdbcTimes.bind(statement, index, value)) {
                    throw e;
                }
                bindsJavaTime = false;
            }
        }
    }

    /** Drivers that count in java.sql's calendar, as HSQLDB does, shift such a java.time value by days. */
    private static boolean isJulian(@Nullable Object value) {
        return (value instanceof LocalDate date && date.getYear() < FIRST_GREGORIAN_YEAR)
                || (value instanceof LocalDateTime local && local.getYear() < FIRST_GREGORIAN_YEAR);
    }
}
