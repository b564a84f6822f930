package io.github.camelpipeline.internal.write;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.options.Operation;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Orders keyed changes into rounds. No key comes twice in a round, so each can be applied as a set, and applying them one
 * after the other gives what applying the rows in order would.
 */
final class KeyConflictRounds {
    private final Rows rows;
    private final Operation operation;
    private final int[] key;
    private final boolean lastWins;
    private final boolean selfReferencing;

    KeyConflictRounds(Rows rows, Operation operation, TableModel model) {
        this.rows = rows;
        this.operation = operation;
        this.key = model.key.stream()
                .mapToInt(column -> rows.columnIndex(column.name()))
                .toArray();
        this.lastWins = model.version == null && model.setup.options().getUpdateColumns() == null;
        this.selfReferencing = model.selfReferencing;
    }

    static boolean isDelete(Rows rows, int row, Operation operation) {
        return operation == Operation.DELETE || (operation == Operation.APPLY && rows.kind(row) == RowKind.DELETE);
    }

    boolean isDelete(int row) {
        return isDelete(rows, row, operation);
    }

    /** Whether the row has its whole key; if not, the database is to generate it. */
    boolean hasKey(int row) {
        for (int place : key) {
            if (place < 0 || rows.value(row, place) == null) {
                return false;
            }
        }
        return true;
    }

    /** Equal for two rows with equal keys. */
    Object keyOf(int row) {
        if (!hasKey(row)) {
            return new Object();
        }
        return key.length == 1
                ? part(row, key[0])
                : Arrays.stream(key).mapToObj(place -> part(row, place)).toList();
    }

    private Object part(int row, int place) {
        Object value = requireNonNull(rows.value(row, place));
        return value instanceof byte[] bytes
                ? ByteBuffer.wrap(bytes)
                : value instanceof BigDecimal number ? number.stripTrailingZeros() : value;
    }

    /** One row for each key that these rows have. */
    int[] firstOfEachKey(int[] places) {
        Set<Object> seen = new HashSet<>();
        return Arrays.stream(places)
                .filter(row -> hasKey(row) && seen.add(keyOf(row)))
                .toArray();
    }

    List<int[]> of(int[] places) {
        List<int[]> rounds = new ArrayList<>();
        int from = 0;
        for (int to = 1; to <= places.length; to++) {
            // A delete can cascade to other rows of its own table, so nothing may overtake it there.
            if (to == places.length || (selfReferencing && isDelete(places[to]) != isDelete(places[from]))) {
                addRounds(Arrays.copyOfRange(places, from, to), rounds);
                from = to;
            }
        }
        return rounds;
    }

    private void addRounds(int[] places, List<int[]> rounds) {
        if (ascends(places)) {
            rounds.add(places);
            return;
        }
        int[] round = new int[places.length];
        Map<Object, Integer> latest = new HashMap<>(2 * places.length);
        int count = 1;
        for (int at = 0; at < places.length; at++) {
            Integer before = latest.put(keyOf(places[at]), at);
            if (before != null && supersedes(places[at], places[before])) {
                round[at] = round[before];
                round[before] = -1;
            } else if (before != null) {
                round[at] = round[before] + 1;
                count = Math.max(count, round[at] + 1);
            }
        }
        List<IntStream.Builder> members =
                Stream.generate(IntStream::builder).limit(count).toList();
        for (int at = 0; at < places.length; at++) {
            if (round[at] >= 0) {
                members.get(round[at]).add(places[at]);
            }
        }
        members.forEach(member -> rounds.add(member.build().toArray()));
    }

    /** Keys that ascend cannot repeat. */
    private boolean ascends(int[] places) {
        for (int at = 0; at < places.length; at++) {
            if (key.length != 1
                    || key[0] < 0
                    || !(rows.value(places[at], key[0]) instanceof Long id)
                    || (at > 0 && id <= (Long) requireNonNull(rows.value(places[at - 1], key[0])))) {
                return false;
            }
        }
        return true;
    }

    /** Whether a row leaves no trace of the one before it with its key. */
    private boolean supersedes(int row, int before) {
        if (!lastWins || isDelete(row) || isDelete(before)) {
            return lastWins && isDelete(row);
        }
        return IntStream.range(0, rows.columns().size())
                .allMatch(column -> !rows.isAbsent(row, column) || rows.isAbsent(before, column));
    }

    /** The rows in the order of their keys, so that two writers lock them in the same order. */
    int[] sorted(int[] places) {
        for (int at = 1; at < places.length; at++) {
            if (compare(places[at - 1], places[at]) > 0) {
                return Arrays.stream(places)
                        .boxed()
                        .sorted(this::compare)
                        .mapToInt(Integer::intValue)
                        .toArray();
            }
        }
        return places;
    }

    private int compare(int one, int other) {
        for (int place : key) {
            Object first = requireNonNull(rows.value(one, place));
            Object second = requireNonNull(rows.value(other, place));
            boolean whole = first instanceof Long || first instanceof Integer;
            if (whole != (second instanceof Long || second instanceof Integer)) {
                return whole ? -1 : 1;
            }
            int order = whole
                    ? Long.compare(((Number) first).longValue(), ((Number) second).longValue())
                    : Conversions.toText(first).compareTo(Conversions.toText(second));
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }
}
