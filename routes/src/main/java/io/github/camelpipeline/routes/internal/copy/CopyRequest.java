package io.github.camelpipeline.routes.internal.copy;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks a copy to do, not yet checked.
 *
 * @param sources one database, or any number of files
 * @param tables the source's tables; empty for all of them, or for files whose tables are named like them
 * @param allTables whether the user asked for all tables
 * @param toTable the target table, or null if it is named like the source
 */
public record CopyRequest(
        List<String> sources,
        String to,
        List<String> tables,
        boolean allTables,
        @Nullable String toTable,
        Map<String, String> readOptions,
        Map<String, String> writeOptions,
        boolean create,
        boolean follow,
        boolean deadLetters) {
    String from() {
        return sources.get(0);
    }
}
