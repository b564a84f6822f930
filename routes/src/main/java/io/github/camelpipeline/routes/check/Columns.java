package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.step.Nearest;
import io.github.camelpipeline.internal.step.StepSyntax;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that reach one step, and what that step makes of them. One of the type OTHER may hold anything. */
final class Columns {
    private final Map<String, TableColumn> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Findings findings;
    private final Flow flow;
    private final Step step;

    Columns(Collection<TableColumn> columns, Findings findings, Flow flow, Step step) {
        columns.forEach(this::put);
        this.findings = findings;
        this.flow = flow;
        this.step = step;
    }

    /** A copy for the next step to change. */
    Columns at(Flow where, Step next) {
        return new Columns(all.values(), findings, where, next);
    }

    private void put(TableColumn column) {
        all.put(column.name(), column);
    }

    Optional<TableColumn> require(String name) {
        if (!all.containsKey(name)) {
            findings.error(
                    "missing-column",
                    flow,
                    step,
                    "The rows have no column " + name,
                    "Correct the name" + Nearest.hint(name, all.keySet()));
        }
        return Optional.ofNullable(all.get(name));
    }

    void blur(String name) {
        require(name).ifPresent(column -> put(TableColumn.of(column.name(), ValueType.OTHER, 0, true)));
    }

    void select(List<String> names) {
        List<TableColumn> kept =
                names.stream().flatMap(name -> require(name).stream()).toList();
        if (!names.isEmpty()) {
            all.values().retainAll(kept);
        }
    }

    Columns cleansed(Address cleanse) {
        cleanse.operations().forEach((name, operations) -> require(name).ifPresent(column -> {
            Matcher cut = Pattern.compile("truncate\\('?(\\d{1,9})'?\\)$").matcher(operations.toString());
            put(
                    cut.find()
                            ? TableColumn.of(
                                    column.name(),
                                    column.type(),
                                    Math.min(
                                            Integer.parseInt(cut.group(1)),
                                            column.size() == 0 ? Integer.MAX_VALUE : column.size()),
                                    true)
                            : operations.toString().matches(".*(round|floor|ceiling|clamp|max|scale|stripTime).*")
                                    ? TableColumn.of(column.name(), ValueType.OTHER, 0, true)
                                    : column);
        }));
        return this;
    }

    Columns converted(Address convert) {
        convert.operations().keySet().forEach(this::blur);
        convert.operations().forEach((name, conversion) -> StepSyntax.typeOfConversion(
                        conversion.toString().replaceFirst("[(,].*", ""))
                .filter(type -> all.containsKey(name) && type != ValueType.TEXT && type != ValueType.DECIMAL)
                .ifPresent(type -> put(TableColumn.of(name, type, 0, true))));
        return this;
    }

    @Nullable
    Columns lookedUp(Address lookup, @Nullable Table table) {
        List<String> key = Names.list(lookup.text("key"));
        key.forEach(this::require);
        List<String> wanted = Names.list(lookup.has("into") ? lookup.text("into") : lookup.text("columns"));
        if (table == null && wanted.isEmpty()) {
            return null;
        }
        Columns found = new Columns(
                table != null
                        ? table.columns()
                        : wanted.stream()
                                .map(name -> TableColumn.of(name, ValueType.OTHER, 0, true))
                                .toList(),
                findings,
                flow,
                step);
        if (table != null && wanted.isEmpty()) {
            (lookup.has("tableKey")
                            ? Names.list(lookup.text("tableKey"))
                            : found.all.keySet().containsAll(key) ? key : table.primaryKey())
                    .forEach(found.all::remove);
        }
        found.select(wanted);
        found.all
                .values()
                .forEach(column ->
                        put(column.named(lookup.prefixed("rename.").getOrDefault(column.name(), column.name()))));
        return this;
    }

    Columns transformed(Address transform) {
        transform.prefixed("set.").keySet().forEach(name -> put(TableColumn.of(name, ValueType.OTHER, 0, true)));
        Pattern.compile("\\$\\{body\\[(\\w+)]")
                .matcher(transform.options().toString())
                .results()
                .forEach(used -> require(used.group(1)));
        Names.list(transform.text("drop")).forEach(name -> require(name).ifPresent(column -> all.remove(name)));
        select(Names.list(transform.text("select")));
        List<TableColumn> renamed = new ArrayList<>();
        transform.prefixed("rename.").forEach((name, to) -> require(name)
                .ifPresent(column -> renamed.add(column.named(to))));
        transform.prefixed("rename.").keySet().forEach(all::remove);
        renamed.forEach(this::put);
        return this;
    }

    @Nullable
    Columns written(Address writer, Table table) {
        if (writer.has("beforeBatch")
                || (writer.has("nameResolver") && !writer.text("nameResolver").equals("snake_case"))) {
            return null;
        }
        Columns mapped = at(flow, step).mapped(writer, table);
        boolean deletes = writer.text("operation").equalsIgnoreCase("delete");
        for (TableColumn column : mapped.all.values()) {
            Optional<TableColumn> target = table.find(column.name());
            if (target.isEmpty()
                    && !writer.has("ignoreExtraColumns")
                    && !deletes
                    && !writer.prefixed("json.").containsValue("*")) {
                findings.error(
                        "missing-column",
                        flow,
                        step,
                        "Table " + table.name() + " has no column " + column.name(),
                        "Add it, map it with column.NAME, or set ignoreExtraColumns=true");
            }
            target.filter(to -> narrows(column, to))
                    .ifPresent(to -> findings.warning(
                            "narrowing",
                            flow,
                            step,
                            "Column " + to.name() + " of " + table.name() + " is " + words(to) + ", but gets "
                                    + words(column),
                            "Widen it, or cleanse or convert the values"));
        }
        table.columns().stream()
                .filter(column -> !deletes
                        && !writer.text("operation").equalsIgnoreCase("update")
                        && !column.nullable()
                        && column.fill() == TableColumn.Fill.NOTHING
                        && !mapped.all.containsKey(column.name()))
                .forEach(column -> findings.error(
                        "unfilled-column",
                        flow,
                        step,
                        "Nothing fills " + column.name() + " of " + table.name() + ", which is NOT NULL",
                        "Add it to the rows, or give it a default"));
        Names.list(writer.text("generatedColumns"))
                .forEach(name -> table.find(name).ifPresent(this::put));
        return this;
    }

    private Columns mapped(Address writer, Table table) {
        List<TableColumn> filled = new ArrayList<>();
        StepSyntax.columnsOfSpec(writer.text("columnSpec")).stream()
                .filter(all::containsKey)
                .forEach(this::blur);
        writer.prefixed("column.")
                .forEach((name, field) -> require(field).ifPresent(column -> filled.add(column.named(name))));
        Stream.of("expression.", "json.")
                .flatMap(prefix -> writer.prefixed(prefix).keySet().stream())
                .forEach(name -> filled.add(TableColumn.of(name, ValueType.OTHER, 0, true)));
        Stream.of(
                        writer.prefixed("column.").values(),
                        writer.prefixed("json.").values(),
                        Names.list(writer.text("ignoreFields")))
                .flatMap(Collection::stream)
                .forEach(all::remove);
        List<TableColumn> named = all.values().stream()
                .map(column -> writer.has("nameResolver")
                                && table.find(Names.snakeCase(column.name())).isPresent()
                        ? column.named(Names.snakeCase(column.name()))
                        : column)
                .toList();
        Columns mapped =
                new Columns(Stream.concat(named.stream(), filled.stream()).toList(), findings, flow, step);
        writer.prefixed("converter.").keySet().forEach(mapped::blur);
        return mapped;
    }

    private static boolean narrows(TableColumn from, TableColumn to) {
        if (from.type() == ValueType.OTHER || to.type() == ValueType.OTHER) {
            return false;
        }
        if (to.type() == ValueType.TEXT || to.type() == ValueType.BINARY) {
            return from.type() == to.type() && to.size() > 0 && (from.size() == 0 || from.size() > to.size());
        }
        if (Number.class.isAssignableFrom(from.type().javaType())
                && Number.class.isAssignableFrom(to.type().javaType())) {
            int exact = to.type() == ValueType.FLOAT ? 6 : 15;
            return (to.type() == ValueType.FLOAT || to.type() == ValueType.DOUBLE)
                    ? (from.type() != to.type()
                            && from.type() != ValueType.FLOAT
                            && (long) digits(from) + places(from) > exact)
                    : digits(from) > digits(to) || places(from) > places(to);
        }
        return from.type() == to.type()
                ? from.scale() > to.scale() && to.scale() >= 0
                : !(from.type() == ValueType.DATE && to.type() == ValueType.DATE_TIME)
                        && to.type() != ValueType.OFFSET_DATE_TIME
                        && from.type() != ValueType.BOOLEAN
                        && to.type() != ValueType.JSON;
    }

    private static int digits(TableColumn number) {
        return switch (number.type()) {
            case INTEGER -> number.jdbcType() == Types.TINYINT ? 3 : number.jdbcType() == Types.SMALLINT ? 5 : 10;
            case LONG -> 19;
            case BIG_INTEGER -> 20;
            default ->
                number.type() != ValueType.DECIMAL || number.size() == 0
                        ? Integer.MAX_VALUE
                        : number.size() - Math.max(0, number.scale());
        };
    }

    private static int places(TableColumn number) {
        return number.type().isWholeNumber()
                ? 0
                : number.type() != ValueType.DECIMAL || number.scale() < 0 ? Integer.MAX_VALUE : number.scale();
    }

    private static String words(TableColumn column) {
        boolean sized = column.size() > 0
                && (column.type() == ValueType.TEXT
                        || column.type() == ValueType.BINARY
                        || column.type() == ValueType.DECIMAL);
        return column.type().name().toLowerCase(Locale.ROOT).replace('_', ' ')
                + (sized
                        ? "(" + column.size() + (column.type() == ValueType.DECIMAL ? ", " + column.scale() : "") + ")"
                        : "");
    }
}
