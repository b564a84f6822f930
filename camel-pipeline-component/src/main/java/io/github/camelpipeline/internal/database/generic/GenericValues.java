package io.github.camelpipeline.internal.database.generic;

import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/** Values for a driver that we know nothing about, and that may lack java.time or get it wrong. */
final class GenericValues extends Values {
    private static final int FIRST_GREGORIAN_YEAR = 1583;

    private volatile boolean readsJavaTime = true;
    private volatile boolean bindsJavaTime = true;

    @Override
    public Getter getter(TableColumn column) {
        if (column.jdbcType() == java.sql.Types.BLOB) {
            // JDBC promises only getBlob here: UCanAccess answers getBytes with its own pointer to the value.
            return (result, index) -> {
                java.sql.Blob blob = result.getBlob(index);
                return blob == null
                        ? null
                        : blob.length() == 0 ? new byte[0] : blob.getBytes(1, Math.toIntExact(blob.length()));
            };
        }
        Getter standard = super.getter(column);
        if (!isLocalTime(column)) {
            return standard;
        }
        return (result, index) -> {
            if (readsJavaTime) {
                try {
                    Object value = standard.get(result, index);
                    if (!isJulian(value)) {
                        return value;
                    }
                } catch (SQLException | AbstractMethodError | UnsupportedOperationException e) {
                    // Drivers differ in how they refuse. Any other failure repeats here.
                    Object value = JdbcTimes.get(result, index, column.type());
                    readsJavaTime = false;
                    return value;
                }
            }
            return JdbcTimes.get(result, index, column.type());
        };
    }

    @Override
    public void bind(PreparedStatement statement, int index, TableColumn column, @Nullable Object value)
            throws SQLException {
        if (value == null || !isLocalTime(column)) {
            super.bind(statement, index, column, value);
            return;
        }
        if ((!bindsJavaTime || isJulian(value)) && JdbcTimes.bind(statement, index, value)) {
            return;
        }
        try {
            super.bind(statement, index, column, value);
        } catch (SQLException | UnsupportedOperationException e) {
            if (!JdbcTimes.bind(statement, index, value)) {
                throw e;
            }
            bindsJavaTime = false;
        }
    }

    /** Drivers that count in java.sql's calendar, as HSQLDB does, shift such a java.time value by days. */
    private static boolean isJulian(@Nullable Object value) {
        return (value instanceof LocalDate date && date.getYear() < FIRST_GREGORIAN_YEAR)
                || (value instanceof LocalDateTime local && local.getYear() < FIRST_GREGORIAN_YEAR);
    }

    private static boolean isLocalTime(TableColumn column) {
        ValueType type = column.type();
        return type == ValueType.DATE || type == ValueType.TIME || type == ValueType.DATE_TIME;
    }
}
