package io.github.camelpipeline.internal.database.generic;

import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;

/** The catalog of a driver that we know nothing about. */
final class GenericCatalog extends Catalog {
    private static final int CURRENCY_DIGITS = 19;

    private final boolean access;

    GenericCatalog(String quote, boolean access) {
        super(quote);
        this.access = access;
    }

    @Override
    protected TableColumn column(ResultSet found) throws SQLException {
        TableColumn column = super.column(found);
        if (access && "MONEY".equals(found.getString("ORIGINAL_TYPE"))) {
            // UCanAccess reports 100 digits for Currency, or 8 if it has just created the column.
            return new TableColumn(
                    column.name(),
                    column.type(),
                    column.jdbcType(),
                    column.typeName(),
                    CURRENCY_DIGITS,
                    column.scale(),
                    column.nullable(),
                    column.fill());
        }
        if (column.jdbcType() != Types.BIT || column.size() <= 1) {
            return column;
        }
        // JDBC has one type for a flag and for a string of bits.
        return new TableColumn(
                column.name(),
                ValueType.TEXT,
                Types.BIT,
                column.typeName(),
                column.size(),
                -1,
                column.nullable(),
                column.fill());
    }
}
