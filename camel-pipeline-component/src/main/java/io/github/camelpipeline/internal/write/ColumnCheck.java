package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.sql.Types;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Converts the values of one column, and refuses before they are sent those that its declaration rules out. */
final class ColumnCheck {
    private static final Set<Integer> CHARACTER_TYPES = Set.of(Types.CHAR, Types.VARCHAR, Types.NCHAR, Types.NVARCHAR);

    private final TableColumn column;
    private final UnaryOperator<Object> converter;
    private final boolean sizes;
    private final boolean required;
    private final boolean unsigned;

    /** A trigger may mend a NULL before the database looks at it, so with one the database has the last word. */
    ColumnCheck(TableColumn column, Values values, boolean triggers) {
        this.column = column;
        this.converter = values.converter(column);
        this.sizes = values.enforcesSizes();
        this.required = column.required() && !triggers;
        this.unsigned = column.typeName().toLowerCase(Locale.ROOT).contains("unsigned");
    }

    /** The value as the loader takes it, or a {@link BadValueException}. */
    @Nullable
    Object convert(@Nullable Object value) {
        if (value == null) {
            if (required) {
                throw new BadValueException("the value is NULL, but the column is NOT NULL");
            }
            return null;
        }
        Object converted = converter.apply(value);
        if (sizes) {
            checkSize(converted);
        }
        return converted;
    }

    private void checkSize(Object value) {
        int size = column.size();
        if (value instanceof String text) {
            // Only spaces beyond the end are for the database to judge, which as a rule drops them.
            if (size > 0
                    && text.length() > size
                    && column.type() == ValueType.TEXT
                    && CHARACTER_TYPES.contains(column.jdbcType())
                    && text.stripTrailing().codePoints().count() > size) {
                throw tooLong(text.codePointCount(0, text.length()), "characters");
            }
        } else if (value instanceof BigDecimal number) {
            if (size > 0
                    && column.scale() >= 0
                    && number.signum() != 0
                    && number.precision() - number.scale() > size - column.scale()) {
                throw new BadValueException(
                        "the number has more than " + (size - column.scale()) + " digits before the point");
            }
        } else if (value instanceof Integer number) {
            if (column.jdbcType() == Types.SMALLINT && !unsigned && number != number.shortValue()) {
                throw new BadValueException("the number is out of range");
            }
        } else if (value instanceof byte[] bytes
                && column.type() == ValueType.BINARY
                && size > 0
                && bytes.length > size) {
            throw tooLong(bytes.length, "bytes");
        }
    }

    private BadValueException tooLong(int length, String unit) {
        return new BadValueException(
                "the value is too long: " + length + " " + unit + " where " + column.size() + " fit");
    }
}
