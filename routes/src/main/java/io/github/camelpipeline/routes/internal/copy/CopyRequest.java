package io.github.camelpipeline.routes.internal.copy;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a user asks a copy to do, not yet checked.
 *
 * @param tables the source's tables; empty for all of them
 * @param toTable the target table, or null if it is named like the source
 */
public record CopyRequest(
        String from,
        String to,
        List<String> tables,
        @Nullable String toTable,
        Map<String, String> readOptions,
        Map<String, String> writeOptions,
        boolean create,
        boolean follow,
        boolean deadLetters) {}
