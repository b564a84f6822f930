package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** With one writer at a time, generated ids commit in order and only a timestamp needs waiting for. */
final class SqliteLateCommits implements LateCommits {
    @Override
    public Duration settleDelay() {
        return Duration.ZERO;
    }

    @Override
    public Writers watch(Connection connection, Table table, TableColumn cursor, @Nullable Object after, Object upTo) {
        boolean timestamp = cursor.type() == ValueType.DATE_TIME || cursor.type() == ValueType.OFFSET_DATE_TIME;
        return timestamp ? new WriteLock() : Writers.NONE;
    }

    @Override
    public List<String> caveats(Connection connection, Table table, TableColumn cursor) {
        boolean reused = cursor.type() == ValueType.LONG
                && cursor.fill() == TableColumn.Fill.DEFAULT
                && table.primaryKey().equals(List.of(cursor.name()));
        return reused
                ? List.of("SQLite reuses the highest ids of " + table.name() + " once their rows are deleted, and a"
                        + " row with a reused id is missed: declare " + cursor.name() + " with AUTOINCREMENT")
                : List.of();
    }
}
