package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a result into batches. It fetches the columns that order and name the rows too, but does not deliver them. */
final class RowFetcher {
    private final Selection selection;
    private final List<TableColumn> fetched;
    private final List<Column> schema;
    private final Values.Getter[] getters;
    private final List<String> key;

    RowFetcher(Selection selection, List<TableColumn> order) {
        this.selection = selection;
        List<String> primaryKey = selection.table.primaryKey();
        boolean keyIsRead = !primaryKey.isEmpty()
                && selection.columns.stream().map(TableColumn::name).toList().containsAll(primaryKey);
        this.key =
                keyIsRead ? primaryKey : order.stream().map(TableColumn::name).toList();
        this.fetched = Stream.concat(selection.columns.stream(), order.stream())
                .distinct()
                .toList();
        this.schema = fetched.stream().map(TableColumn::asColumn).toList();
        this.getters = fetched.stream().map(selection.dialect.values()::getter).toArray(Values.Getter[]::new);
    }

    String selectList() {
        return selection.select(fetched);
    }

    /** The next rows of a result, at most so many, with all fetched columns. */
    Rows fetch(ResultSet result, int most, long firstLine) throws SQLException {
        RowsBuilder rows = Rows.builder(schema).origin(selection.table.name().toString(), key, firstLine);
        @Nullable Object[] row = new Object[getters.length];
        while (rows.size() < most && result.next()) {
            read(result, row);
            rows.add(row);
        }
        return rows.build();
    }

    private void read(ResultSet result, @Nullable Object[] row) throws SQLException {
        for (int column = 0; column < row.length; column++) {
            row[column] = getters[column].get(result, column + 1);
        }
    }

    /** The rows without the columns that nobody asked for. */
    Rows delivered(Rows rows) {
        int wanted = selection.columns.size();
        if (wanted == fetched.size()) {
            return rows;
        }
        Rows asked = rows.project(
                schema.subList(0, wanted), IntStream.range(0, wanted).toArray());
        return asked.withOrigins(row -> {
            Origin origin = rows.origin(row);
            return new Origin(origin.source(), origin.key(), origin.line(), asked.get(row));
        });
    }
}
