package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.util.HashSet;
import java.util.Set;

/**
 * One column in all the files of a table. Each file may have its own locale, but what the column holds shows only in all
 * of them together: 3.9 in one and 3.10 in another are versions.
 */
final class ColumnAcrossFiles {
    private final TypeRange range = new TypeRange();
    private final NumberSpellings numbers = new NumberSpellings();
    private final Set<String> truths = new HashSet<>();
    private boolean hasLoneTruth;
    private boolean onlyCommaDelimited = true;
    private boolean codes;

    /** Takes the search of one more file, after it has seen all values. */
    void add(TypeSearch search, FileColumn column) {
        range.add(search.result());
        truths.addAll(search.truths());
        hasLoneTruth |= search.truths().size() == 1;
        onlyCommaDelimited &= column.file().delimiter() == ',';
        if (!ColumnFormat.isNamed(column.file().options().getDecimalMark(), column.name())) {
            numbers.add(search.numberSpellings());
            codes = numbers.resembleCodes(column.name(), onlyCommaDelimited)
                    || (range.type() == ValueType.LONG && numbers.groupsOnlySome() && !search.isMarkGiven());
        }
    }

    TableColumn column(String name) {
        // Files of yes and no, and of ja and nein, each show a convention. A file of ja alone does not.
        if (codes || (hasLoneTruth && !TypeSearch.areOnePair(truths))) {
            range.add(ValueType.TEXT);
        }
        return range.column(name);
    }
}
