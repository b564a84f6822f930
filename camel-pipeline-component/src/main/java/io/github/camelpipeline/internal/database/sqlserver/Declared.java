package io.github.camelpipeline.internal.database.sqlserver;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.util.Arrays;
import java.util.Locale;

/**
 * A column's type, taken apart.
 *
 * @param base such as varchar
 * @param plain such as varchar(20)
 * @param collate the COLLATE clause after a space, or nothing
 */
record Declared(String base, String plain, String collate) {
    /** The longest that a string can be declared, in bytes, short of max. */
    static final int MOST_BYTES = 8000;

    static Declared of(TableColumn column) {
        String name = column.typeName();
        int collate = name.indexOf(" COLLATE ");
        String plain = (collate < 0 ? name : name.substring(0, collate)).toLowerCase(Locale.ROOT);
        int bracket = plain.indexOf('(');
        return new Declared(
                bracket < 0 ? plain : plain.substring(0, bracket), plain, collate < 0 ? "" : name.substring(collate));
    }

    boolean is(String... bases) {
        return Arrays.asList(bases).contains(base);
    }

    /** Whether it stores text in a code page, and not as UTF-16. */
    boolean hasCodePage() {
        return is("char", "varchar", "text");
    }
}
