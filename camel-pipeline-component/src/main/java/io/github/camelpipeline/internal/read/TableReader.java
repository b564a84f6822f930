package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.database.Catalog;
import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.internal.step.ColumnSpecs;
import io.github.camelpipeline.internal.transaction.Checkpoint;
import io.github.camelpipeline.internal.transaction.CheckpointFiles;
import io.github.camelpipeline.internal.transaction.CheckpointMemory;
import io.github.camelpipeline.internal.transaction.CheckpointStore;
import io.github.camelpipeline.internal.transaction.CheckpointTable;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.options.ReaderOptions;
import io.github.camelpipeline.options.TableOptions;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table, the way to read it, and its checkpoint, all checked against the database. */
public final class TableReader implements Source {
    private final List<Database> databases;
    private final ReadMode mode;
    private final CheckpointStore store;
    private final String name;
    private final String table;

    private TableReader(List<Database> databases, ReadMode mode, CheckpointStore store, String name, String table) {
        this.databases = databases;
        this.mode = mode;
        this.store = store;
        this.name = name;
        this.table = table;
    }

    /** What a reader is made from. The checkpoint's database is null if a file keeps it. */
    public record Setup(
            Database database,
            String table,
            TableOptions tableOptions,
            ReaderOptions options,
            @Nullable Database checkpointDatabase,
            CheckpointOptions checkpointOptions,
            int timeoutSeconds) {}

    /** Refuses a set-up that is wrong with a {@link SetupException}. */
    public static TableReader open(Setup setup, String checkpointName) throws SQLException {
        Database database = setup.database();
        Catalog catalog = database.dialect().catalog();
        Table table = database.call(connection -> catalog.require(connection, setup.table()));
        ReaderOptions options = setup.options();
        Selection selection =
                new Selection(database, table, setup.tableOptions(), options.getFilter(), setup.timeoutSeconds());
        selection.verify();
        for (String column : new ColumnSpecs(setup.tableOptions().getColumnSpec(), true).columns()) {
            table.require(column, "columnSpec");
        }
        String cursor = options.getIncrementalColumn();
        ReadMode mode = cursor == null
                ? new FullRead(selection)
                : new IncrementalRead(selection, cursor, options.getSettleDelay());
        List<Database> databases = Stream.of(database, setup.checkpointDatabase())
                .filter(Objects::nonNull)
                .toList();
        TableReader reader = new TableReader(
                databases,
                mode,
                store(setup, mode),
                checkpointName,
                table.name().toString());
        if (mode.remembers()) {
            reader.load(reader.start());
        }
        return reader;
    }

    private static CheckpointStore store(Setup setup, ReadMode mode) throws SQLException {
        CheckpointOptions options = setup.checkpointOptions();
        if (setup.checkpointDatabase() != null) {
            return CheckpointTable.open(
                    setup.checkpointDatabase(), options.getCheckpointTable(), setup.timeoutSeconds());
        }
        return mode.remembers()
                ? new CheckpointFiles(Path.of(options.getCheckpointDirectory()))
                : new CheckpointMemory();
    }

    @Override
    public List<Database> databases() {
        return databases;
    }

    @Override
    public Optional<String> checkpointName() {
        return mode.remembers() ? Optional.of(name) : Optional.empty();
    }

    @Override
    public Pass begin(ExecutorService executor) throws SQLException {
        return new Run(this, start(), executor);
    }

    @Override
    public OptionalLong estimate() throws SQLException {
        return mode.estimate(store.load(name)
                .filter(stored -> mode.remembers())
                .map(Checkpoint::position)
                .orElse(List.of()));
    }

    /** A run that starts afresh still needs a checkpoint, to learn whether a commit that broke off went through. */
    private Checkpoint start() {
        return Checkpoint.start(mode.remembers() ? name : name + "#" + UUID.randomUUID(), table, mode.cursor());
    }

    Checkpoint load(Checkpoint start) throws SQLException {
        Checkpoint stored = store.loadOrCreate(start);
        if (!stored.table().equals(start.table()) || !stored.cursor().equals(start.cursor())) {
            throw new SetupException("Checkpoint " + stored.name() + " was made for " + stored.table() + " by "
                    + stored.cursor() + ", not for " + start.table() + " by " + start.cursor()
                    + ": set another checkpointName, or reset this one");
        }
        return stored;
    }

    ReadMode mode() {
        return mode;
    }

    CheckpointStore store() {
        return store;
    }
}
