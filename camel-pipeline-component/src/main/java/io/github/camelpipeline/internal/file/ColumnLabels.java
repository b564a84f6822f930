package io.github.camelpipeline.internal.file;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes distinct names of a header's cells, which may be empty or repeated. */
final class ColumnLabels {
    private final Content content;
    private final Line header;
    private final List<Line> rows;
    private final Expected expected;
    private final boolean sheet;
    private final List<String> labels = new ArrayList<>();
    private final List<String> names;

    ColumnLabels(Content content, Line header, List<Line> rows, Expected expected, boolean sheet) {
        this.content = content;
        this.header = header;
        this.rows = rows;
        this.expected = expected;
        this.sheet = sheet;
        int width = Math.max(header.cells().length, sheet ? Sample.usual(rows, Line::extent) : 0);
        Set<String> taken = header.texts().stream().map(Header::simplified).collect(Collectors.toSet());
        for (int cell = 0; cell < width; cell++) {
            String made = taken.contains(nameFor(cell)) ? "unnamed_" + nameFor(cell) : nameFor(cell);
            labels.add(header.text(cell).isEmpty() && isUsed(cell, made) ? made : header.text(cell));
        }
        while (!labels.isEmpty() && labels.get(labels.size() - 1).isEmpty()) {
            labels.remove(labels.size() - 1);
        }
        this.names = ColumnNames.asExpected(labels, expected);
    }

    /** The name of a column that has none. */
    static String nameFor(int cell) {
        return "column" + (cell + 1);
    }

    /** Where a table has no place for the column, a few values in it are more likely to have strayed there. */
    private boolean isUsed(int cell, String name) {
        Predicate<Line> hasValue =
                row -> !row.text(cell).isEmpty() && (sheet || row.cells().length <= header.cells().length);
        if (expected.has(name)) {
            return true;
        }
        return expected.simplified().isEmpty() ? rows.stream().anyMatch(hasValue) : Sample.most(rows, hasValue);
    }

    /** A repeated name for whose second column the table has no place. */
    Optional<String> unknownRepeat() {
        Set<String> seen = new HashSet<>();
        for (int cell = 0; cell < labels.size() && expected.strict(); cell++) {
            if (!labels.get(cell).isEmpty() && !seen.add(labels.get(cell)) && !expected.has(names.get(cell))) {
                return Optional.of(labels.get(cell));
            }
        }
        return Optional.empty();
    }

    List<String> names() {
        Optional<String> repeat = unknownRepeat();
        if (repeat.isPresent()) {
            throw content.refusal("it has two columns named " + repeat.get() + ": name them all in fileColumns");
        }
        if (names.isEmpty()) {
            throw content.refusal("its header names no column: set fileColumns");
        }
        List<String> made = IntStream.range(0, names.size())
                .filter(cell -> !names.get(cell).equals(header.text(cell)))
                .mapToObj(names::get)
                .toList();
        if (!made.isEmpty() && expected.simplified().isEmpty()) {
            content.warn("The header of " + content.name() + " on line " + header.number()
                    + " has empty or repeated names, so columns are named "
                    + made.stream().limit(5).collect(Collectors.joining(", ")) + (made.size() > 5 ? " and so on" : "")
                    + ". Set fileColumns to choose others");
        }
        return names;
    }
}
