package io.github.camelpipeline.internal.database;

import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For a database whose open transactions we cannot see: time alone closes a gap. */
final class SettleDelayOnly implements LateCommits {
    @Override
    public Duration settleDelay() {
        return Duration.ofSeconds(1);
    }

    @Override
    public Writers watch(Connection connection, Table table, TableColumn cursor, @Nullable Object after, Object upTo) {
        return Writers.NONE;
    }

    @Override
    public List<String> caveats(Connection connection, Table table, TableColumn cursor) {
        return List.of("this database does not show its open transactions, so a row that commits more than"
                + " settleDelay after a higher id can be missed: set settleDelay above your longest transaction");
    }
}
