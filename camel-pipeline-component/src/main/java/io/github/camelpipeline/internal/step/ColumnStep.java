package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.time.DateTimeException;
import java.util.IllformedLocaleException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A step that works on single values, column by column. */
public final class ColumnStep implements RowStep {
    private static final Pattern PART = Pattern.compile("(?:'[^']*+'|[^;\\n])++");

    private final Map<String, ValueRule> rules = new LinkedHashMap<>();

    /** Compiles each column's operations, or refuses them with a {@link SetupException}. */
    public ColumnStep(Map<String, Object> columns, Function<List<Call>, ValueRule> compiler) {
        if (columns.isEmpty()) {
            throw new SetupException("The step has nothing to do: set column.NAME");
        }
        columns.forEach((name, given) -> {
            String text = given instanceof List<?> repeated
                    ? repeated.stream().map(String::valueOf).collect(Collectors.joining(","))
                    : given.toString();
            try {
                rules.put(name, compiler.apply(Call.parse(text)));
            } catch (IllegalArgumentException | DateTimeException | BadValueException | IllformedLocaleException e) {
                throw new SetupException("Cannot use column." + name + "=" + text + ": " + e.getMessage(), e);
            }
        });
    }

    /** The columns of single options, and those of a list such as {@code a=trim;b=round(2)}. */
    public static Map<String, Object> merged(Map<String, ?> single, @Nullable String list) {
        Map<String, Object> all = new LinkedHashMap<>(single);
        PART.matcher(Objects.toString(list, ""))
                .results()
                .map(part -> part.group().strip())
                .filter(part -> !part.isEmpty())
                .forEach(part -> {
                    int equals = part.indexOf('=');
                    if (equals < 1) {
                        throw new SetupException("Cannot use " + part
                                + " in columns: write NAME=OPERATIONS, with semicolons between columns");
                    }
                    all.merge(
                            part.substring(0, equals).strip(),
                            part.substring(equals + 1),
                            (first, next) -> first + "," + next);
                });
        return all;
    }

    @Override
    public Outcome apply(Rows input, int tolerated) {
        Map<Integer, RowFailure> failures = new TreeMap<>();
        Rows rows = input;
        for (Map.Entry<String, ValueRule> entry : rules.entrySet()) {
            int place = Nearest.column(rows, entry.getKey(), "column." + entry.getKey());
            rows = place < 0 ? rows : apply(rows, place, entry.getValue(), failures);
        }
        return new Outcome(rows, List.copyOf(failures.values()));
    }

    private static Rows apply(Rows rows, int place, ValueRule rule, Map<Integer, RowFailure> failures) {
        Column column = rows.columns().get(place);
        @Nullable Object[] values = new Object[rows.size()];
        for (int row = 0; row < values.length; row++) {
            Object value = rows.value(row, place);
            if (value != null || !(rows.isAbsent(row, place) || rows.kind(row) == RowKind.DELETE)) {
                try {
                    values[row] = rule.apply(value, column.type());
                } catch (RuntimeException e) {
                    failures.putIfAbsent(row, ColumnValues.failure(row, column.name(), value, e));
                }
            }
        }
        return rows.mapColumn(place, ColumnValues.typeOf(values, column.type()), row -> values[row]);
    }
}
