package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** H2's types other than arrays. */
final class H2Mappings {
    private H2Mappings() {}

    /** A type that plain JDBC carries exactly. */
    static class Standard extends ColumnMapping {
        private final boolean emptyIsNull;

        Standard(TableColumn column, boolean emptyIsNull) {
            super(column);
            this.emptyIsNull = emptyIsNull;
        }

        @Override
        public Object convert(Object value) {
            Object converted = super.convert(value);
            if (emptyIsNull && "".equals(converted)) {
                throw new BadValueException("the text is empty, which H2 stores as NULL under MODE=Oracle");
            }
            return converted;
        }

        @Override
        protected boolean isPadded() {
            return super.isPadded() || column.jdbcType() == Types.BINARY;
        }

        @Override
        public List<String> extremes(String quotedName) {
            return switch (type) {
                case FLOAT, DOUBLE, DATE -> rangeAnd(quotedName);
                case DECIMAL ->
                    rangeAnd(
                            quotedName,
                            hasDigitBeyond(quotedName, 0),
                            hasDigitBeyond(quotedName, Definitions.PORTABLE_SCALE));
                case TIME, OFFSET_TIME, DATE_TIME, OFFSET_DATE_TIME ->
                    rangeAnd(quotedName, "MOD(EXTRACT(NANOSECOND FROM " + quotedName + "), 1000) <> 0");
                default -> List.of();
            };
        }

        /** TRUNC fails on NaN and the infinities. */
        private static String hasDigitBeyond(String quotedName, int scale) {
            return "CASE WHEN CAST(" + quotedName + " AS VARCHAR) IN ('NaN', 'Infinity', '-Infinity') THEN FALSE ELSE "
                    + quotedName + " <> TRUNC(" + quotedName + ", " + scale + ") END";
        }
    }

    /** TINYINT and SMALLINT. */
    static final class Small extends ColumnMapping {
        private final int most;

        Small(TableColumn column, int most) {
            super(column);
            this.most = most;
        }

        @Override
        public Object convert(Object value) {
            Integer number = (Integer) Conversions.convert(value, ValueType.INTEGER);
            if (number < -most - 1 || number > most) {
                throw new BadValueException("the number is out of range");
            }
            return number;
        }
    }

    /** NaN and the infinities are a Double. */
    static final class DecimalFloat extends Standard {
        private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
        private static final int MOST_DIGITS = 100_000;

        private final int digits;

        DecimalFloat(TableColumn column) {
            super(column, false);
            this.digits = H2Types.number(column.typeName(), 0, MOST_DIGITS);
        }

        @Override
        public @Nullable Object read(ResultSet result, int index) throws SQLException {
            String text = result.getString(index);
            return text != null && NOT_FINITE.contains(text) ? Double.valueOf(text) : result.getBigDecimal(index);
        }

        @Override
        public Object convert(Object value) {
            if (NOT_FINITE.contains(value.toString())) {
                return Double.valueOf(value.toString());
            }
            BigDecimal number = (BigDecimal) Conversions.convert(value, ValueType.DECIMAL);
            if (number.stripTrailingZeros().precision() > digits) {
                throw new BadValueException("the number has more than " + digits + " digits");
            }
            return number;
        }
    }

    static final class JsonText extends ColumnMapping {
        JsonText(TableColumn column) {
            super(column);
        }

        @Override
        public String placeholder() {
            return "? FORMAT JSON";
        }
    }

    /** Intervals, geometries and rows, as H2's text for them. */
    static final class Other extends ColumnMapping {
        Other(TableColumn column) {
            super(column);
        }

        @Override
        public @Nullable Object read(ResultSet result, int index) throws SQLException {
            return result.getString(index);
        }

        @Override
        public Object convert(Object value) {
            if (H2Types.firstWord(column.typeName()).equals("ROW")) {
                throw new BadValueException("a value cannot be written to a column of type ROW");
            }
            return super.convert(value);
        }
    }
}
