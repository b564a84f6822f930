package io.github.camelpipeline.openfga.internal.rows;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.file.Expected;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.server.Condition;
import io.github.camelpipeline.openfga.internal.server.StoredTuple;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads rows as tuples, and finds those that would mean something other than they say. */
public final class TupleRows {
    public static final List<String> COLUMNS =
            List.of("user_type", "user_id", "user_relation", "relation", "object_type", "object_id");
    public static final List<String> WITH_CONDITION = Stream.concat(
                    COLUMNS.stream(), Stream.of("condition_name", "condition_context"))
            .toList();
    public static final Expected EXPECTED = new Expected(WITH_CONDITION, true, COLUMNS, name -> Optional.empty());
    private static final int USER_ID = 1;
    private static final int USER_RELATION = 2;
    private static final int CONDITION_NAME = 6;
    private static final int CONDITION_CONTEXT = 7;
    private static final Pattern SEPARATOR = Pattern.compile("[:#\\s\\p{Cntrl}]");

    private final Rows rows;
    private final boolean allowWildcards;
    private final int[] places;

    /** The columns that seem to hold a condition, but are not read as one. */
    private final int[] strayConditions;

    /** The same for the relation of a userset, without which a tuple names another user. */
    private final int[] strayRelations;

    public TupleRows(Rows rows, boolean allowWildcards) {
        this.rows = rows;
        this.allowWildcards = allowWildcards;
        List<String> names = rows.columns().stream().map(Column::name).toList();
        // A delete may come with its key alone, and is then a bad row.
        if (IntStream.range(0, rows.size()).anyMatch(row -> rows.kind(row) != RowKind.DELETE)) {
            requireColumns(names);
        }
        this.places =
                WITH_CONDITION.stream().mapToInt(column -> place(column, names)).toArray();
        this.strayConditions = unread(names, places, "condition([ _.-]?(name|context))?");
        this.strayRelations = unread(names, places, "user[ .-]?relation");
    }

    private static int[] unread(List<String> names, int[] read, String pattern) {
        return IntStream.range(0, names.size())
                .filter(place -> IntStream.of(read).noneMatch(each -> each == place))
                .filter(place -> names.get(place).toLowerCase(Locale.ROOT).matches(pattern))
                .toArray();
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
        RowFailure stray = strayFault(row, strayRelations, "a userset is read only from user_relation");
        return stray != null || rows.kind(row) == RowKind.DELETE ? stray : conditionFault(row);
    }

    private @Nullable RowFailure strayFault(int row, int[] strays, String rule) {
        for (int place : strays) {
            Object value = rows.value(row, place);
            if (value != null && !value.toString().isEmpty()) {
                return RowFailure.ofValue(
                        row, rows.columns().get(place).name(), value, rule + ": rename or drop this column");
            }
        }
        return null;
    }

    private @Nullable RowFailure conditionFault(int row) {
        RowFailure stray =
                strayFault(row, strayConditions, "a condition is read only from condition_name and condition_context");
        if (stray != null) {
            return stray;
        }
        String name = text(row, CONDITION_NAME);
        if (SEPARATOR.matcher(name).find()) {
            return RowFailure.ofValue(row, "condition_name", name, "it has a colon, #, space or control character");
        }
        String text = text(row, CONDITION_CONTEXT);
        if (text.isEmpty()) {
            return null;
        }
        JsonNode context = context(row).orElse(null);
        String reason = null;
        if (context == null) {
            reason = "it is no JSON object";
        } else if (name.isEmpty() && !context.isEmpty()) {
            reason = "the row has no condition_name, so the tuple would hold always";
        } else if (Condition.wouldChange(context)) {
            reason = "OpenFGA would round a number in it: write that number as a string";
        }
        return reason == null ? null : RowFailure.ofValue(row, "condition_context", text, reason);
    }

    /** Empty if the text is no context. */
    private Optional<JsonNode> context(int row) {
        try {
            return Optional.of(Json.MAPPER.readTree(text(row, CONDITION_CONTEXT)))
                    .filter(json -> json.isObject() || json.isNull() || json.isMissingNode());
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    private boolean has(int row, int column) {
        return places[column] >= 0 && !rows.isAbsent(row, places[column]);
    }

    public boolean isDeleteWithoutUserRelation(int row) {
        return rows.kind(row) == RowKind.DELETE && !has(row, USER_RELATION);
    }

    public boolean hasConditionName(int row) {
        return has(row, CONDITION_NAME);
    }

    public boolean hasConditionContext(int row) {
        return has(row, CONDITION_CONTEXT);
    }

    /** The tuple of a row that has no fault and is no delete, with its condition. */
    public StoredTuple stored(int row) {
        String name = text(row, CONDITION_NAME);
        return new StoredTuple(
                tuple(row),
                name.isEmpty() ? null : Condition.of(name, context(row).orElseThrow()));
    }

    public Tuple tuple(int row) {
        return tupleOf(IntStream.range(0, COLUMNS.size())
                .mapToObj(column -> text(row, column))
                .toList());
    }

    /** The six values, with empty text for no user_relation. */
    public static List<String> key(Tuple tuple) {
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
