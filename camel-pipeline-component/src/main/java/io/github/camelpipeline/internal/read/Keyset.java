package io.github.camelpipeline.internal.read;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.internal.read.Selection.Condition;
import io.github.camelpipeline.internal.value.BadValueException;
import io.github.camelpipeline.rows.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Pages through rows in the order of some columns. Each page is a query of its own, so no transaction stays open. */
final class Keyset {
    /**
     * One page.
     *
     * @param rows with the ordering columns among them
     * @param last whether no row in range follows
     */
    record Page(Rows rows, boolean last) {}

    private final Selection selection;
    private final List<TableColumn> order;
    private final boolean unique;
    private final RowFetcher fetcher;
    private final String orderBy;

    /** If the order is not known to be unique, a page never ends among equal rows. */
    Keyset(Selection selection, List<TableColumn> order, boolean unique) {
        this.selection = selection;
        this.order = order;
        this.unique = unique;
        this.fetcher = new RowFetcher(selection, order);
        // Qualified, or a name would mean the select list's cast of the column, and sort as that does.
        this.orderBy = order.stream()
                .map(column -> selection.table.sql() + "." + selection.quote(column))
                .collect(Collectors.joining(", ", " ORDER BY ", ""));
    }

    /** Whether a column's values sort and compare alike, and survive as text in a checkpoint. */
    static boolean canOrder(TableColumn column) {
        String type = column.typeName().toLowerCase(Locale.ROOT);
        return !column.nullable()
                && switch (column.type()) {
                    case INTEGER, LONG, BIG_INTEGER, UUID, DECIMAL, DATE, DATE_TIME, OFFSET_DATE_TIME, BINARY -> true;
                    case TEXT -> type.contains("char") || type.contains("text");
                    default -> false;
                };
    }

    /** The first unique key by which the table can be paged. */
    static Optional<List<TableColumn>> keyOf(Table table) {
        return table.uniqueKeys().stream()
                .map(key -> key.stream()
                        .map(table::find)
                        .flatMap(Optional::stream)
                        .filter(Keyset::canOrder)
                        .toList())
                .filter(key -> table.uniqueKeys()
                        .contains(key.stream().map(TableColumn::name).toList()))
                .findFirst();
    }

    /** The rows after a position, which may be empty or name the first ordering columns alone. */
    Page page(List<Object> position, Condition range) throws SQLException {
        int size = selection.batchSize;
        Rows rows = fetch(after(position).and(range), size);
        if (rows.size() < size || unique) {
            return new Page(rows, rows.size() < size);
        }
        TableColumn first = order.get(0);
        int place = rows.columnIndex(first.name());
        Object tied = requireNonNull(rows.value(size - 1, place));
        int whole = size;
        while (whole > 0 && tied.equals(rows.value(whole - 1, place))) {
            whole--;
        }
        return new Page(
                whole > 0
                        ? rows.subList(0, whole)
                        : fetch(selection.compare(first, "=", tied).and(range), 0),
                false);
    }

    boolean hasRowsAfter(List<Object> position) throws SQLException {
        return selection.query("1", selection.filtered(after(position)), orderBy, 1, ResultSet::next);
    }

    /** The position of the last of these rows. */
    List<Object> positionAfter(Rows rows) {
        return order.stream()
                .map(column -> requireNonNull(rows.value(rows.size() - 1, rows.columnIndex(column.name()))))
                .toList();
    }

    Batch batch(Rows rows, List<Object> position) {
        return new Batch(fetcher.delivered(rows), asText(position));
    }

    Batch emptyBatch(List<Object> position) {
        return new Batch(Rows.of(List.of()), asText(position));
    }

    private List<String> asText(List<Object> position) {
        return IntStream.range(0, position.size())
                .mapToObj(place -> selection.dialect.values().remember(position.get(place)))
                .toList();
    }

    /** The values of a stored position. */
    List<Object> parse(List<String> position) {
        try {
            if (position.size() > order.size()) {
                throw new BadValueException("it was made for another key");
            }
            return IntStream.range(0, position.size())
                    .mapToObj(place -> selection.dialect.values().restore(order.get(place), position.get(place)))
                    .toList();
        } catch (BadValueException e) {
            throw new SetupException(
                    "The checkpoint's position " + position + " does not fit " + selection.table.name() + " ("
                            + e.getMessage() + "): reset the checkpoint, or set another checkpointName",
                    e);
        }
    }

    private Rows fetch(Condition where, int limit) throws SQLException {
        return selection.query(
                fetcher.selectList(),
                selection.filtered(where),
                orderBy,
                limit,
                result -> fetcher.fetch(result, Integer.MAX_VALUE, 1));
    }

    /** Spelled out as a >= ? AND (a > ? OR b > ?), since not every database seeks on (a, b) > (?, ?). */
    private Condition after(List<Object> position) {
        Condition after = Condition.NONE;
        for (int place = position.size() - 1; place >= 0; place--) {
            TableColumn column = order.get(place);
            Condition greater = selection.compare(column, ">", position.get(place));
            after = after.sql().isEmpty()
                    ? greater
                    : selection.compare(column, ">=", position.get(place)).and(greater.or(after));
        }
        return after;
    }
}
