package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.batch.SourceTable;
import io.github.camelpipeline.rows.Row;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps with a dead letter which of its values are strings of bits, since a replay would take 101 for a decimal. */
public final class LetterBits {
    private static final String HEADER_PREFIX = "CamelPipelineBits.";

    private LetterBits() {}

    /** A header for each column whose value the table gave as bits. */
    public static Map<String, String> headersFor(Row row, SourceTable source) {
        Map<String, String> headers = new HashMap<>();
        for (Map<String, @Nullable Object> values : List.of(row, row.origin().values())) {
            values.forEach((column, value) -> {
                if (source.mappingOfBits(value) != null) {
                    headers.put(HEADER_PREFIX + column, "true");
                }
            });
        }
        return headers;
    }

    /** The very objects that are bits in these letters. They are known by identity, since a step may rename them. */
    static Set<Object> in(Collection<DeadLetter> letters) {
        Set<Object> bits = Collections.newSetFromMap(new IdentityHashMap<>());
        for (DeadLetter letter : letters) {
            letter.headers().keySet().stream()
                    .filter(header -> header.startsWith(HEADER_PREFIX))
                    .map(header -> header.substring(HEADER_PREFIX.length()))
                    .flatMap(column -> Stream.of(
                            letter.row().get(column),
                            letter.row().origin().values().get(column)))
                    .filter(Objects::nonNull)
                    .forEach(bits::add);
        }
        return bits;
    }
}
