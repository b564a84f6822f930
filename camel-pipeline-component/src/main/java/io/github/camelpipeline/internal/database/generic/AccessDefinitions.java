package io.github.camelpipeline.internal.database.generic;

import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.util.UUID;

/** Access has few of the standard's type names. */
final class AccessDefinitions extends Definitions {
    private static final int LONGEST_TEXT = 255;
    private static final int MOST_DIGITS = 28;
    /** UCanAccess gives a new column without decimal places this many, whatever was declared. */
    private static final int MOST_WHOLE_DIGITS = 18;

    AccessDefinitions(Catalog catalog) {
        super(catalog);
    }

    @Override
    protected String type(TableColumn column, boolean key, boolean sameProduct) {
        int size = column.size();
        String type =
                switch (column.type()) {
                    case BOOLEAN -> "YESNO";
                    case INTEGER -> "LONG";
                    // A full reload's hashes need all 64 bits.
                    case LONG, BIG_INTEGER ->
                        column.name().equals("row_hash") ? "TEXT(20)" : "NUMERIC(" + MOST_WHOLE_DIGITS + ",0)";
                    case DECIMAL ->
                        size == 0
                                        || size > (column.scale() == 0 ? MOST_WHOLE_DIGITS : MOST_DIGITS)
                                        || column.scale() < 0
                                ? ""
                                : "NUMERIC(" + size + "," + column.scale() + ")";
                    case FLOAT, DOUBLE -> "DOUBLE";
                    case TEXT ->
                        size == 0 || size > LONGEST_TEXT
                                ? "MEMO"
                                : "TEXT(" + Math.min(LONGEST_TEXT, sameProduct ? size : 2 * size) + ")";
                    case JSON, OTHER -> "MEMO";
                    case BINARY -> "OLE";
                    case DATE, DATE_TIME -> "DATETIME";
                    case UUID, TIME, OFFSET_TIME, OFFSET_DATE_TIME -> "TEXT(40)";
                };
        if (type.isEmpty() || (key && (type.equals("MEMO") || type.equals("OLE")))) {
            throw noType(column);
        }
        return type;
    }
}
