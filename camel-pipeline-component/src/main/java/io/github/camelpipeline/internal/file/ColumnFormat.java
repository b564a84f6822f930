package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.value.error.BadValueException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The one format, of several, in which a column is written. It is settled when a value first needs it, by the values that
 * fit some formats and not others, wherever in the file they are.
 */
final class ColumnFormat<F extends Enum<F>> {
    private static final int ENOUGH_VOTES = 1000;
    private static final int MAJORITY = 3;

    private final FileColumn column;
    private final String option;
    private final List<F> all;
    private final BiFunction<String, F, @Nullable Object> reader;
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
            Function<String, Optional<F>> tieBreak) {
        this.column = column;
        this.option = option;
        this.all = all;
        this.reader = reader;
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
                .orElseThrow(() -> column.refusal("can be read in more than one way, as on line " + column.lineOf(text)
                        + ": set " + option + " to "
                        + names(formats.stream()
                                .filter(each -> reader.apply(text, each) != null)
                                .toList())));
        settled = List.of(format);
        return reader.apply(text, format);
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
        // Each value that tells formats apart votes for those that it fits.
        List<List<F>> votes = new ArrayList<>();
        Map<List<F>, Long> firstLines = new HashMap<>();
        List<String> open = new ArrayList<>();
        column.scan((text, line) -> {
            List<F> fitting = all.stream()
                    .filter(format -> reader.apply(text, format) != null)
                    .toList();
            // A date that fits day or month first alike tells nothing.
            if (!fitting.isEmpty() && fitting.size() < all.size() && !fitting.equals(all.subList(0, 2))) {
                votes.add(fitting);
                firstLines.putIfAbsent(fitting, line);
            } else if (fitting.size() > 1
                    && open.size() < ENOUGH_VOTES
                    && readings(text, fitting).size() > 1) {
                open.add(text);
            }
            return votes.size() < ENOUGH_VOTES;
        });
        java.util.function.ToLongFunction<F> count =
                format -> votes.stream().filter(vote -> vote.contains(format)).count();
        long most = all.stream().mapToLong(count).max().orElse(0);
        if (MAJORITY * (votes.size() - most) > most) {
            throw column.refusal("mixes formats, as on lines "
                    + firstLines.values().stream().sorted().map(String::valueOf).collect(Collectors.joining(" and "))
                    + ": set " + option + " to " + names(all) + ", which makes the others bad rows");
        }
        List<F> best =
                all.stream().filter(format -> count.applyAsLong(format) == most).toList();
        if (most > 0 && MAJORITY * most < open.size()) {
            doubt(best, open.get(0), Collections.min(firstLines.values()), most);
        }
        settled = best;
        return best;
    }

    /** A stray value must not turn a whole column round unnoticed. */
    private void doubt(List<F> voted, String open, long line, long votes) {
        if (tieBreak.apply(open).filter(likely -> !voted.contains(likely)).isPresent()) {
            throw column.refusal("has few values in the format of line " + line + ", and many like line "
                    + column.lineOf(open) + " that suggest another: set " + option + " to " + names(all));
        }
        if (votes <= MAJORITY) {
            LoggerFactory.getLogger(ColumnFormat.class)
                    .warn(
                            "Column {} of {} is read with {}={} on the evidence of {} values, as on line {}. Set {} to be sure",
                            column.name(),
                            column.file().name(),
                            option,
                            names(voted),
                            votes,
                            line,
                            option);
        }
    }

    private static String names(List<? extends Enum<?>> formats) {
        return formats.stream()
                .map(format -> format.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" or "));
    }
}
