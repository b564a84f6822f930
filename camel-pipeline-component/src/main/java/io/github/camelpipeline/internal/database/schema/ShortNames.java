package io.github.camelpipeline.internal.database.schema;

import java.nio.charset.StandardCharsets;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.zip.CRC32;

/** Names that are too long for a database. The short form ends in a hash of the whole, so that two never become one. */
final class ShortNames {
    private static final int SUFFIX = 9;

    private ShortNames() {}

    /** The name itself if the database takes it. */
    static String fit(DatabaseMetaData metadata, String name) throws SQLException {
        // No database in use has room for fewer, and asking may cost a query.
        if (name.getBytes(StandardCharsets.UTF_8).length <= 30) {
            return name;
        }
        String product = metadata.getDatabaseProductName();
        int most = product.equals("H2")
                ? 256
                : Math.min(metadata.getMaxTableNameLength(), metadata.getMaxColumnNameLength());
        ToIntFunction<String> length =
                product.equals("PostgreSQL") ? text -> text.getBytes(StandardCharsets.UTF_8).length : String::length;
        if (most <= SUFFIX || length.applyAsInt(name) <= most) {
            return name;
        }
        String start = name;
        while (length.applyAsInt(start) > most - SUFFIX) {
            start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
        }
        return start + suffixOf(name);
    }

    static boolean isShortFormOf(String candidate, String name) {
        int kept = candidate.length() - SUFFIX;
        return kept > 0
                && candidate.charAt(kept) == '_'
                && name.regionMatches(true, 0, candidate, 0, kept)
                && candidate.substring(kept).equalsIgnoreCase(suffixOf(name));
    }

    /** Tables are found by it, so it must never change. */
    private static String suffixOf(String name) {
        CRC32 hash = new CRC32();
        hash.update(name.toLowerCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8));
        return "_" + HexFormat.of().toHexDigits((int) hash.getValue());
    }
}
