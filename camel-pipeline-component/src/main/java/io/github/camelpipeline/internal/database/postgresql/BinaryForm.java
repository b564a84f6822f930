package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.column.Encoding;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.UUID;
import org.postgresql.PGConnection;
import org.postgresql.PGResultSetMetaData;
import org.postgresql.jdbc.PgResultSet;
import org.postgresql.util.ByteConverter;

/** The types whose values go from a result to a binary COPY as the server sent them. Only pgjdbc gives such results. */
enum BinaryForm implements Encoding {
    INT2(21),
    INT4(23),
    INT8(20),
    NUMERIC(1700),
    DATE(1082),
    TIMESTAMP(1114),
    TIMESTAMPTZ(1184),
    UUID(2950),
    /** text, varchar and char, which are the same UTF-8 in either format. */
    TEXT(25, 1043, 1042);

    private static final int BINARY = 1;

    @SuppressWarnings("ImmutableEnumChecker")
    private final int[] oids;

    BinaryForm(int... oids) {
        this.oids = oids;
    }

    /** The result is asked, since the driver chooses the format, and the column's type may have changed since we looked. */
    boolean isIn(ResultSet result, int index) throws SQLException {
        if (!result.isWrapperFor(PgResultSet.class)) {
            return false;
        }
        PgResultSet own = result.unwrap(PgResultSet.class);
        int oid = own.getColumnOID(index);
        if (Arrays.stream(oids).noneMatch(known -> known == oid)) {
            return false;
        }
        return this == TEXT
                ? isUtf8(own.getStatement().getConnection())
                : own.getMetaData().unwrap(PGResultSetMetaData.class).getFormat(index) == BINARY;
    }

    private static boolean isUtf8(Connection connection) throws SQLException {
        return "UTF8".equals(connection.unwrap(PGConnection.class).getParameterStatus("client_encoding"));
    }

    @Override
    public Object decode(byte[] bytes, int from, int length) {
        return switch (this) {
            case INT2 -> (int) ByteConverter.int2(bytes, from);
            case INT4 -> ByteConverter.int4(bytes, from);
            case INT8 -> ByteConverter.int8(bytes, from);
            case NUMERIC -> ByteConverter.numeric(bytes, from, length);
            case DATE -> PostgresTimes.date(ByteConverter.int4(bytes, from));
            case TIMESTAMP -> PostgresTimes.timestamp(ByteConverter.int8(bytes, from));
            case TIMESTAMPTZ -> PostgresTimes.instant(ByteConverter.int8(bytes, from));
            case UUID ->
                new java.util.UUID(ByteConverter.int8(bytes, from), ByteConverter.int8(bytes, from + Long.BYTES));
            case TEXT -> new String(bytes, from, length, StandardCharsets.UTF_8);
        };
    }

    /** Whether the column surely stores a value exactly. In doubt the value is decoded, and checked as any other. */
    boolean fits(TableColumn column, byte[] bytes, int from, int length) {
        return switch (this) {
            case INT2, INT4, INT8, DATE, UUID -> true;
            case TEXT -> column.size() == 0 || length <= column.size();
            case TIMESTAMP, TIMESTAMPTZ -> PostgresTimes.keepsDigits(ByteConverter.int8(bytes, from), column.scale());
            case NUMERIC -> BinaryNumeric.fits(bytes, from, column.size(), column.scale());
        };
    }
}
