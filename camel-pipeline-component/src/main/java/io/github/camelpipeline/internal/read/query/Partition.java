package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** One of several shares of a table, to which a row belongs by its key alone. */
public record Partition(int number, int count) {
    public static final Partition WHOLE = new Partition(0, 1);

    /** The database picks the rows if the key begins with an integer; otherwise each partition reads all, and keeps its own. */
    static boolean isPickedInSql(List<TableColumn> key) {
        return key.get(0).type().isWholeNumber();
    }

    /** Stored checkpoints depend on this, so it must never change. */
    boolean holds(List<String> key) {
        java.util.zip.CRC32 checksum = new java.util.zip.CRC32();
        checksum.update(String.join("\0", key).getBytes(StandardCharsets.UTF_8));
        return checksum.getValue() % count == number;
    }
}
