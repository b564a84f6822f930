package io.github.camelpipeline.openfga.internal;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.file.Expected;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads rows as tuples, and finds those that would mean something other than they say. */
public final class TupleRows {
    public static final List<String> COLUMNS =
            List.of("user_type", "user_id", "user_relation", "relation", "object_type", "object_id");
    public static final Expected EXPECTED = new Expected(COLUMNS, true, COLUMNS, name -> Optional.empty());
    private static final int USER_ID = 1;
    private static final int USER_RELATION = 2;
    private static final Pattern SEPARATOR = Pattern.compile("[:#\\s\\p{Cntrl}]");

    private final Rows rows;
    private final boolean allowWildcards;
    private final int[] places;

    public TupleRows(Rows rows, boolean allowWildcards) {
        this.rows = rows;
        this.allowWildcards = allowWildcards;
        List<String> names = rows.columns().stream().map(Column::name).toList();
        // A delete may come with its key alone, and is then a bad row.
        if (IntStream.range(0, rows.size()).anyMatch(row -> rows.kind(row) != RowKind.DELETE)) {
            requireColumns(names);
        }
        this.places = COLUMNS.stream().mapToInt(column -> place(column, names)).toArray();
    }

    /** The place of the column with exactly this name, or else of the only one that differs in case alone; else -1. */
    private static int place(String column, List<String> names) {
        if (names.contains(column)) {
            return names.indexOf(column);
        }
        List<String> alike = names.stream().filter(column::equalsIgnoreCase).toList();
        if (alike.size() > 1) {
            throw new SetupException("Column " + column + " could be any of " + alike + ": keep one of them");
        }
        return alike.isEmpty() ? -1 : names.indexOf(alike.get(0));
    }

    public static void requireColumns(List<String> names) {
        for (String column : COLUMNS) {
            if (!column.equals(COLUMNS.get(USER_RELATION)) && place(column, names) < 0) {
                throw new SetupException("A tuple needs column " + column + ", but the rows have " + names
                        + ": add or rename it, in a route with pipeline-transform");
            }
        }
    }

    public static List<Column> textColumns(List<String> names) {
        return names.stream().map(name -> new Column(name, ValueType.TEXT)).toList();
    }

    private String text(int row, int column) {
        Object value = places[column] < 0 ? null : rows.value(row, places[column]);
        return value == null ? "" : Conversions.toText(value);
    }

    /** Why the row is no tuple, if it is none. */
    public @Nullable RowFailure fault(int row) {
        for (int column = 0; column < COLUMNS.size(); column++) {
            String text = text(row, column);
            String reason = null;
            if (text.isEmpty() && column != USER_RELATION) {
                reason = rows.kind(row) == RowKind.DELETE
                        ? "the delete lacks this part of its tuple: make it part of the source's key"
                        : "it is empty";
            } else if (SEPARATOR.matcher(text).find()) {
                reason = "it has a colon, #, space or control character, which a tuple cannot hold";
            } else if (text.equals("*")
                    && (column != USER_ID || !text(row, USER_RELATION).isEmpty())) {
                reason = "only the id of a plain user may be *";
            } else if (text.equals("*") && !allowWildcards) {
                reason = "an id of * stands for everyone: set allowWildcards=true if that is meant";
            }
            if (reason != null) {
                return RowFailure.ofValue(row, COLUMNS.get(column), text, reason);
            }
        }
        return null;
    }

    boolean isDeleteWithoutUserRelation(int row) {
        return rows.kind(row) == RowKind.DELETE
                && (places[USER_RELATION] < 0 || rows.isAbsent(row, places[USER_RELATION]));
    }

    public Tuple tuple(int row) {
        return tupleOf(IntStream.range(0, COLUMNS.size())
                .mapToObj(column -> text(row, column))
                .toList());
    }

    /** The six values, with empty text for no user_relation. */
    static List<String> key(Tuple tuple) {
        return List.of(
                tuple.userType(),
                tuple.userId(),
                Objects.toString(tuple.userRelation(), ""),
                tuple.relation(),
                tuple.objectType(),
                tuple.objectId());
    }

    private static Tuple tupleOf(List<String> key) {
        return new Tuple(
                key.get(0), key.get(1), key.get(2).isEmpty() ? null : key.get(2), key.get(3), key.get(4), key.get(5));
    }
}
