package io.github.camelpipeline.internal.batch;

import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Table;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A table that a writer writes to.
 *
 * @param byKey whether a mirror's row that is sent twice replaces itself there
 */
public record WrittenTable(Database database, Table table, boolean byKey) {
    /** The exchange property that holds the reader's {@link Reached}. */
    public static final String PROPERTY = "CamelPipelineReachedTables";

    /** The tables that a reader's rows have reached. Its writers fill it in. */
    public static final class Reached {
        private final Set<String> names = ConcurrentHashMap.newKeySet();

        public void add(WrittenTable table) {
            names.add(table.name());
        }

        public Set<String> names() {
            return Set.copyOf(names);
        }
    }

    /** The name under which checkpoints know it. */
    public String name() {
        String catalog = table.name().catalog();
        boolean named = catalog == null || catalog.equals(table.name().schema());
        return (named ? "" : catalog + ".") + table.name();
    }
}
