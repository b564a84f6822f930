package io.github.camelpipeline.internal.file;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.rows.BadFileException;
import io.github.camelpipeline.rows.Rows;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows from a file, and why some of them are bad, by their places. As a step, it fails those until they are changed. */
public record FileBatch(Rows rows, NavigableMap<Integer, RowFailure> faults) implements RowStep {
    @Override
    public Outcome apply(Rows given, int tolerated) {
        return new Outcome(given, List.copyOf(faults.values()));
    }

    @Override
    public Outcome retry(Rows row, int place) {
        RowFailure fault = requireNonNull(faults.get(place));
        return new Outcome(row, row.get(0).equals(rows.get(place)) ? List.of(fault.at(0)) : List.of());
    }

    /** These rows, less the bad ones that an error handler has let continue as they were. */
    public Rows withoutFaulty(Rows passed) {
        Set<List<Object>> faulty =
                faults.keySet().stream().map(place -> identity(rows, place)).collect(Collectors.toSet());
        return passed.select(IntStream.range(0, passed.size())
                .filter(place -> !faulty.contains(identity(passed, place)))
                .toArray());
    }

    /** The rows, where there is no error handler to take bad ones. */
    public Rows requireSound() {
        if (!faults.isEmpty()) {
            RowFailure fault = faults.firstEntry().getValue();
            throw new BadFileException("Bad " + rows.origin(fault.row())
                    + (fault.column() == null ? "" : ", column " + fault.column()) + ": " + fault.summary());
        }
        return rows;
    }

    private static List<Object> identity(Rows rows, int place) {
        return List.of(rows.origin(place).line(), rows.get(place));
    }
}
