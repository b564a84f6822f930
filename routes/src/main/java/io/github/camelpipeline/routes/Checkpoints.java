package io.github.camelpipeline.routes;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.checkpoint.CheckpointTable;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.routes.internal.arguments.DatabaseArgument;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The checkpoints that a database keeps. */
public final class Checkpoints implements AutoCloseable {
    /**
     * How far one reader has come.
     *
     * @param table the table that it reads
     * @param cursor how it tells new rows from old, such as by a column's name
     * @param position the values after which reading goes on; empty at the start
     */
    public record Entry(String name, String table, String cursor, List<String> position, Instant updatedAt) {}

    private final Pools pools = new Pools();
    private final Database database;
    private final String table;

    /** The checkpoints in the default table of the database at this JDBC URL. */
    public Checkpoints(String url) {
        this(url, new CheckpointOptions().getCheckpointTable());
    }

    public Checkpoints(String url, String table) {
        this.database =
                pools.database(new DatabaseArgument(url).requireExisting().url(), null, null);
        this.table = table;
    }

    public List<Entry> list() throws SQLException {
        Optional<CheckpointTable> store = CheckpointTable.find(database, table);
        return store.isEmpty()
                ? List.of()
                : store.get().list().stream()
                        .map(stored -> new Entry(
                                stored.name(), stored.table(), stored.cursor(), stored.position(), stored.updatedAt()))
                        .toList();
    }

    /** The checkpoint with exactly this name, or else the only one that differs from it in case alone. */
    public Entry get(String name) throws SQLException {
        List<Entry> all = list();
        return Names.match(name, all, Entry::name)
                .orElseThrow(() -> new SetupException("There is no checkpoint " + name + ". This database has "
                        + (all.isEmpty()
                                ? "none"
                                : all.stream().map(Entry::name).collect(Collectors.joining(", ")))));
    }

    /**
     * Deletes a checkpoint with its partitions and row hashes, so that its reader starts again from the first row. The
     * copied rows stay.
     */
    public void reset(String name) throws SQLException {
        // The exact name is tried without parsing anything, so that a damaged checkpoint can be reset too.
        if (!CheckpointTable.reset(database, table, name)) {
            CheckpointTable.reset(database, table, get(name).name());
        }
    }

    @Override
    public void close() {
        pools.close();
    }
}
