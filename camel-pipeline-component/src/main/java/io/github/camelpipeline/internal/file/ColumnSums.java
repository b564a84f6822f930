package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.file.NumberText.Mark;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises a total by its numbers, whatever its label says. */
final class ColumnSums {
    /** A sum of fewer numbers is too often chance, as in 10, 20, 30. */
    private static final int FEWEST_TERMS = 3;

    private static final int MOST_COLUMNS = 50;

    private ColumnSums() {}

    /** Whether the line is among these rows, and each of its numbers is the sum of those above it. */
    static boolean areIn(Line line, List<Line> rows) {
        if (rows.get(rows.size() - 1).number() < line.number()) {
            return false;
        }
        List<Line> above =
                rows.stream().filter(row -> row.number() < line.number()).toList();
        return Stream.of(Mark.values()).anyMatch(mark -> areIn(line, above, mark));
    }

    private static boolean areIn(Line line, List<Line> above, Mark mark) {
        boolean convincing = false;
        for (int place = 0; place < Math.min(MOST_COLUMNS, line.cells().length); place++) {
            int cell = place;
            BigDecimal stated = number(line.text(cell), mark);
            if (stated != null) {
                List<BigDecimal> terms = above.stream()
                        .map(row -> number(row.text(cell), mark))
                        .filter(Objects::nonNull)
                        .filter(term -> term.signum() != 0)
                        .toList();
                if (terms.stream().reduce(BigDecimal.ZERO, BigDecimal::add).compareTo(stated) != 0) {
                    return false;
                }
                convincing |= terms.size() >= FEWEST_TERMS && stated.signum() != 0;
            }
        }
        return convincing;
    }

    /** Numbers with an exponent are left out, since adding them can take any amount of memory. */
    private static @Nullable BigDecimal number(String text, Mark mark) {
        String plain = NumberText.plain(text, mark);
        return plain == null || plain.contains("e") || plain.contains("E") ? null : new BigDecimal(plain);
    }
}
