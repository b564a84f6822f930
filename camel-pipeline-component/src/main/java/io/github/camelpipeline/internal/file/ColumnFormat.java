package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.value.error.BadValueException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one format, of several, in which a column is written. It is settled when a value first needs it, by the values that
 * fit some formats and not others, wherever in the file they are.
 */
final class ColumnFormat<F extends Enum<F>> {
    private static final int MAJORITY = 3;

    private final FileColumn column;
    private final String option;
    private final List<F> all;
    private final BiFunction<String, F, @Nullable Object> reader;
    private final Supplier<Votes<F>> votes;
    private final Function<String, Optional<F>> tieBreak;
    private volatile @Nullable List<F> settled;

    /**
     * Takes the format from the option's value, if that names one for the column.
     *
     * @param reader gives null for text that does not fit a format
     * @param tieBreak what else speaks for a format, given a value that the evidence leaves open
     */
    ColumnFormat(
            FileColumn column,
            String option,
            @Nullable String given,
            List<F> all,
            BiFunction<String, F, @Nullable Object> reader,
            Supplier<Votes<F>> votes,
            Function<String, Optional<F>> tieBreak) {
        this.column = column;
        this.option = option;
        this.all = all;
        this.reader = reader;
        this.votes = votes;
        this.tieBreak = tieBreak;
        this.settled = chosen(option, given, all, column.name()).map(List::of).orElse(null);
    }

    /** What an option such as {@code dmy} or {@code born:dmy,shipped:mdy} says of a column. */
    static <F extends Enum<F>> Optional<F> chosen(String option, @Nullable String given, List<F> all, String column) {
        F general = null;
        F own = null;
        for (String part : Names.list(given)) {
            int colon = part.lastIndexOf(':');
            String word = part.substring(colon + 1).strip();
            F format = all.stream()
                    .filter(each -> each.name().equalsIgnoreCase(word))
                    .findFirst()
                    .orElseThrow(() -> new SetupException(
                            option + " takes " + names(all) + ", alone or as COLUMN:FORMAT, not " + word));
            if (colon < 0) {
                general = format;
            } else if (Header.simplified(part.substring(0, colon)).equals(Header.simplified(column))) {
                own = format;
            }
        }
        return Optional.ofNullable(own != null ? own : general);
    }

    /** Whether an option gives this column a format by name, which says nothing of the others. */
    static boolean isNamed(@Nullable String given, String column) {
        return Names.list(given).stream()
                .anyMatch(part -> part.contains(":")
                        && Header.simplified(part.substring(0, part.lastIndexOf(':')))
                                .equals(Header.simplified(column)));
    }

    /** The value; null if the text fits no format at all. */
    @Nullable
    Object read(String text) {
        List<F> formats = settled;
        if (formats == null) {
            List<@Nullable Object> readings = readings(text, all);
            if (readings.size() == 1) {
                return readings.get(0);
            }
            formats = settle();
        }
        Object value = formats.size() == 1 ? reader.apply(text, formats.get(0)) : amongEquals(text, formats);
        if (value == null && readings(text, all).stream().anyMatch(Objects::nonNull)) {
            throw new BadValueException(
                    "the text does not fit the column's " + option + ", which is " + names(formats));
        }
        return value;
    }

    private @Nullable Object amongEquals(String text, List<F> formats) {
        List<Object> values =
                readings(text, formats).stream().filter(Objects::nonNull).toList();
        if (values.size() < 2) {
            return values.isEmpty() ? null : values.get(0);
        }
        F format = tieBreak.apply(text)
                .filter(likely -> formats.contains(likely) && reader.apply(text, likely) != null)
                .orElseThrow(() -> column.unclear("can be read in more than one way, as on line " + openLine()
                        + ": set " + option + " to "
                        + names(formats.stream()
                                .filter(each -> reader.apply(text, each) != null)
                                .toList())));
        settled = List.of(format);
        return reader.apply(text, format);
    }

    private long openLine() {
        Votes<F> cast = votes.get();
        return cast.open() > 0 || cast.firstLines().isEmpty()
                ? cast.firstOpenLine()
                : cast.firstLines().get(0);
    }

    private List<@Nullable Object> readings(String text, List<F> formats) {
        return formats.stream()
                .<@Nullable Object>map(format -> reader.apply(text, format))
                .distinct()
                .toList();
    }

    private synchronized List<F> settle() {
        List<F> known = settled;
        if (known != null) {
            return known;
        }
        Votes<F> cast = votes.get();
        if (MAJORITY * cast.dissent() > cast.most()) {
            throw column.unclear("mixes formats, as on lines "
                    + cast.firstLines().stream().map(String::valueOf).collect(Collectors.joining(" and "))
                    + ": set " + option + " to " + names(all) + ", which makes the others bad rows");
        }
        if (cast.most() > 0 && MAJORITY * cast.most() < cast.open()) {
            doubt(cast);
        }
        List<F> best = cast.best();
        settled = best;
        return best;
    }

    /** A stray value must not turn a whole column round unnoticed. */
    private void doubt(Votes<F> cast) {
        long line = cast.firstLines().get(0);
        Optional<F> likely = tieBreak.apply(cast.firstOpen());
        if (likely.isPresent() && !cast.best().contains(likely.get())) {
            throw column.unclear("has few values in the format of line " + line + ", and many like line "
                    + cast.firstOpenLine() + " that suggest another: set " + option + " to " + names(all));
        }
        if (likely.isEmpty() && cast.most() <= MAJORITY) {
            column.file()
                    .content()
                    .warn("Column " + column.name() + " of " + column.file().name() + " is read with "
                            + option + "=" + names(cast.best()) + " on the evidence of " + cast.most()
                            + " values, as on line "
                            + line + ". Set " + option + " to be sure");
        }
    }

    private static String names(List<? extends Enum<?>> formats) {
        return formats.stream()
                .map(format -> format.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" or "));
    }
}
