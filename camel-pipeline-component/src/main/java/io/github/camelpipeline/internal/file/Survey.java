package io.github.camelpipeline.internal.file;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Gathers the evidence of a file's columns when it is first needed. One pass serves all columns, so that a wide file is not
 * read once for each. The first rows are mostly enough; the whole file is read only for columns that they leave open.
 */
final class Survey {
    private static final int FIRST_ROWS = 1500;

    private final RowFile file;
    private final DateText dates;
    private final Map<Integer, ColumnEvidence> columns = new HashMap<>();
    private final Set<Integer> open = new HashSet<>();

    Survey(RowFile file) {
        this.file = file;
        this.dates = new DateText(file.options().getTwoDigitYearFrom(), false);
    }

    /** All that the file shows of a column. */
    synchronized ColumnEvidence of(FileColumn column) {
        soFar(column);
        if (open.contains(column.cell())) {
            read(
                    open.stream()
                            .mapToInt(Integer::intValue)
                            .filter(cell ->
                                    cell == column.cell() || !evidence(cell).isMostlyText())
                            .toArray(),
                    Long.MAX_VALUE);
        }
        return evidence(column.cell());
    }

    /** What has been read of a column, which is at least its first rows. */
    synchronized ColumnEvidence soFar(FileColumn column) {
        if (columns.isEmpty()) {
            read(file.columns().stream().mapToInt(FileColumn::cell).toArray(), FIRST_ROWS);
        }
        return evidence(column.cell());
    }

    private ColumnEvidence evidence(int cell) {
        return Objects.requireNonNull(columns.get(cell));
    }

    private void read(int[] cells, long mostRows) {
        ColumnEvidence[] found = new ColumnEvidence[cells.length];
        Arrays.setAll(found, unused -> new ColumnEvidence(dates));
        long rows = 0;
        try (Line.Source lines = file.rows()) {
            for (Line line = lines.next(); line != null && rows++ < mostRows; line = lines.next()) {
                for (int at = 0; at < cells.length && line.fault() == null; at++) {
                    if (line.cells()[cells[at]] instanceof String text && !found[at].isEnough()) {
                        found[at].see(ColumnReader.strip(text), line.number());
                    }
                }
            }
        } catch (IOException e) {
            throw file.content().failure(e);
        }
        for (int at = 0; at < cells.length; at++) {
            columns.put(cells[at], found[at]);
            if (rows > mostRows && !found[at].isEnough()) {
                open.add(cells[at]);
            } else {
                open.remove(cells[at]);
            }
        }
    }
}
