package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.batch.SourceTable;
import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.time.TimeConversions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigInteger;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a value means where only the column that it was read from can tell. The text 101 may be the bits of 5, and
 * the day's last nanosecond may be 24:00.
 */
final class SourceMeanings {
    /** For values that come from no table, or that mean the same whichever column they come from. */
    static final SourceMeanings UNKNOWN = new SourceMeanings(null, false);

    private static final Pattern BITS = Pattern.compile("[01]+");

    private final @Nullable ColumnMapping source;

    private final boolean bits;

    private SourceMeanings(@Nullable ColumnMapping source, boolean bits) {
        this.source = source;
        this.bits = bits;
    }

    private SourceMeanings(@Nullable ColumnMapping source) {
        this(source, source != null && source.readsBits());
    }

    /** For one column of replayed rows, among whose values these very objects are bits. */
    static SourceMeanings ofLetters(Set<Object> bits, Rows mapped, int place) {
        return new SourceMeanings(
                null, IntStream.range(0, mapped.size()).anyMatch(row -> bits.contains(mapped.value(row, place))));
    }

    /** For one column of the mapped rows. Its source is known by its values, since the mapping may have renamed it. */
    static SourceMeanings of(@Nullable SourceTable table, Rows input, Rows mapped, int place) {
        if (table == null || !hasDoubtful(mapped, place)) {
            return UNKNOWN;
        }
        // A step of the route may have renamed it too, so that the input's names no longer lead to the source.
        for (int row = 0; row < mapped.size(); row++) {
            Object value = mapped.value(row, place);
            ColumnMapping bits = isDoubtful(value) ? table.mappingOfBits(value) : null;
            if (bits != null) {
                return new SourceMeanings(bits);
            }
        }
        IntStream sameName =
                IntStream.of(input.columnIndex(mapped.columns().get(place).name()));
        return IntStream.concat(sameName, IntStream.range(0, input.columns().size()))
                .filter(from -> from >= 0
                        && IntStream.range(0, mapped.size())
                                .allMatch(row -> Objects.equals(input.value(row, from), mapped.value(row, place))))
                .mapToObj(from -> new SourceMeanings(
                        table.mappingOf(input.columns().get(from).name())))
                .findFirst()
                .orElse(UNKNOWN);
    }

    /** A plain loop, since this looks at each value of each batch. */
    private static boolean hasDoubtful(Rows rows, int place) {
        for (int row = 0; row < rows.size(); row++) {
            if (isDoubtful(rows.value(row, place))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isDoubtful(@Nullable Object value) {
        return value instanceof String text ? isBits(text) : value != null && TimeConversions.isLimit(value);
    }

    /** The first character rules out most text without a matcher. */
    private static boolean isBits(String text) {
        return (text.startsWith("0") || text.startsWith("1"))
                && BITS.matcher(text).matches();
    }

    /** The value in a form that the target cannot take for another. */
    Object clarify(Object value, TableColumn target) {
        if (bits && value instanceof String text && isBits(text)) {
            return Number.class.isAssignableFrom(target.type().javaType()) ? new BigInteger(text, 2) : value;
        }
        if (source != null
                && TimeConversions.isLimit(value)
                && (target.type() == ValueType.TEXT || target.type() == ValueType.OTHER)) {
            return source.exceedsLimits() ? TimeConversions.beyondLimit(value) : TimeConversions.toText(value);
        }
        return value;
    }

    /** Whether the value is infinity or 24:00 on one side only, so that the target stores the nearest that it has. */
    boolean shifts(Object clarified, ColumnMapping target) {
        return source != null && source.exceedsLimits() != target.exceedsLimits() && TimeConversions.isLimit(clarified);
    }
}
