package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The binary COPY form of each type that has one here. The server applies lengths, scales and domains to it. */
enum BinaryField {
    BOOL,
    INT2,
    INT4,
    INT8,
    FLOAT4,
    FLOAT8,
    NUMERIC,
    TEXT,
    JSONB,
    BYTEA,
    DATE,
    TIME,
    TIMETZ,
    TIMESTAMP,
    TIMESTAMPTZ,
    UUID;

    /** The column's form; null if it needs the text format. */
    static @Nullable BinaryField of(TableColumn column) {
        return switch (column.type()) {
            case BOOLEAN -> BOOL;
            case INTEGER -> column.jdbcType() == Types.SMALLINT ? INT2 : INT4;
            case LONG -> INT8;
            case FLOAT -> FLOAT4;
            case DOUBLE -> FLOAT8;
            case DECIMAL -> NUMERIC;
            case TEXT -> TEXT;
            case JSON -> column.typeName().equals("jsonb") ? JSONB : TEXT;
            case BINARY -> BYTEA;
            case DATE -> DATE;
            case TIME -> TIME;
            case OFFSET_TIME -> TIMETZ;
            case DATE_TIME -> TIMESTAMP;
            case OFFSET_DATE_TIME -> TIMESTAMPTZ;
            case UUID -> UUID;
            case BIG_INTEGER, OTHER -> null;
        };
    }

    /** Writes the value's length and its bytes. */
    void write(CopyBuffer out, Object value) throws SQLException {
        switch (this) {
            case BOOL -> out.int32(1).int8((Boolean) value ? 1 : 0);
            case INT2 -> out.int32(2).int16((Integer) value);
            case INT4 -> out.int32(4).int32((Integer) value);
            case INT8 -> out.int32(8).int64((Long) value);
            case FLOAT4 -> out.int32(4).int32(Float.floatToIntBits((Float) value));
            case FLOAT8 -> out.int32(8).int64(Double.doubleToLongBits((Double) value));
            case NUMERIC -> BinaryNumeric.write(out, value);
            case TEXT -> out.sizedText((String) value);
            // The first byte is the format's version.
            case JSONB -> out.sizedText("\1" + value);
            case BYTEA -> out.int32(((byte[]) value).length).raw((byte[]) value);
            case DATE -> out.int32(4).int32(PostgresTimes.days((LocalDate) value));
            case TIME -> out.int32(8).int64(PostgresTimes.micros((LocalTime) value));
            case TIMETZ -> {
                OffsetTime time = (OffsetTime) value;
                out.int32(12)
                        .int64(PostgresTimes.micros(time.toLocalTime()))
                        .int32(-time.getOffset().getTotalSeconds());
            }
            case TIMESTAMP -> out.int32(8).int64(PostgresTimes.micros((LocalDateTime) value));
            case TIMESTAMPTZ -> out.int32(8).int64(PostgresTimes.micros((OffsetDateTime) value));
            case UUID -> {
                java.util.UUID uuid = (java.util.UUID) value;
                out.int32(16).int64(uuid.getMostSignificantBits()).int64(uuid.getLeastSignificantBits());
            }
        }
    }
}
