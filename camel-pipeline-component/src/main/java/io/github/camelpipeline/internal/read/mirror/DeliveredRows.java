package io.github.camelpipeline.internal.read.mirror;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.checkpoint.Checkpoint;
import io.github.camelpipeline.internal.checkpoint.CheckpointFiles;
import io.github.camelpipeline.internal.checkpoint.CheckpointMove;
import io.github.camelpipeline.internal.checkpoint.CheckpointStore;
import io.github.camelpipeline.internal.checkpoint.CheckpointTable;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.read.query.Fingerprint;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a source outside a database has delivered: its checkpoint, and a hash of each row, which commit together. */
public final class DeliveredRows {
    /**
     * A row that comes or goes.
     *
     * @param detail what may change while the key stays
     */
    public record Change(RowKind kind, List<String> key, String detail) {}

    private static final List<String> BEGUN = List.of("begun");

    private final Checkpoint start;
    private final @Nullable Database database;
    private final CheckpointStore store;
    private final RowHashes hashes;
    private Checkpoint checkpoint;

    /** Refuses a stored checkpoint of this name that was made for another table or cursor. */
    public DeliveredRows(
            String name,
            String table,
            String cursor,
            @Nullable Database database,
            CheckpointOptions options,
            int timeoutSeconds)
            throws SQLException {
        this.start = Checkpoint.start(name, "", table, cursor);
        this.database = database;
        if (database != null) {
            store = CheckpointTable.open(database, options.getCheckpointTable(), timeoutSeconds);
            hashes = new RowHashTable(database, options.getCheckpointTable(), start.name(), timeoutSeconds);
        } else {
            CheckpointFiles files = new CheckpointFiles(Path.of(options.getCheckpointDirectory()));
            store = files;
            hashes = new RowHashFile(files.file(start.name(), ".rows"));
        }
        checkpoint = load();
    }

    private Checkpoint load() throws SQLException {
        Optional<Checkpoint> found = store.load(start.name());
        Checkpoint stored = found.isPresent() ? found.get() : store.loadOrCreate(start.movedTo(List.of()));
        stored.requireFor(start.table(), start.cursor());
        store.requireWhole(stored, List.of());
        return stored;
    }

    public String name() {
        return start.name();
    }

    public List<Database> databases() {
        return database == null ? List.of() : List.of(database);
    }

    /** The position that was last committed; empty if none was. */
    public List<String> position() {
        return checkpoint.position().equals(BEGUN) ? List.of() : checkpoint.position();
    }

    /** Asks the checkpoint where it stands. False if it has moved unknown to us, so that what is in memory is stale. */
    public boolean resume() throws SQLException {
        String known = checkpoint.revision();
        checkpoint = load();
        if (!checkpoint.position().isEmpty()) {
            return checkpoint.revision().equals(known);
        }
        // Any hashes belong to a checkpoint that was reset.
        Checkpoint begun = checkpoint.movedTo(BEGUN);
        if (new CheckpointMove(store, checkpoint, begun).commitAlone(hashes::clear)) {
            checkpoint = begun;
        }
        return false;
    }

    /** Delivers the rows of some changes, which may be none. False if another reader has moved the checkpoint. */
    public boolean deliver(
            List<Change> changes,
            Rows rows,
            List<String> position,
            Map<String, Object> properties,
            Destination destination)
            throws Exception {
        Checkpoint next = checkpoint.movedTo(position.isEmpty() ? BEGUN : position);
        CheckpointMove move = new CheckpointMove(store, checkpoint, next);
        boolean moved;
        if (changes.isEmpty()) {
            moved = move.commitAlone(scope -> {});
        } else {
            try (BatchScope scope = store.begin()) {
                moved = move.commit(
                        scope, same -> record(changes, same), () -> destination.deliver(rows, scope, properties));
            }
        }
        if (moved) {
            checkpoint = next;
            if (!changes.isEmpty()) {
                destination.committed(rows.size());
            }
        }
        return moved;
    }

    private void record(List<Change> changes, BatchScope scope) throws SQLException {
        hashes.record(
                changes.stream()
                        .map(change -> new RowHashes.Entry(change.key(), hash(change)))
                        .toList(),
                scope);
    }

    private static long hash(Change change) {
        return change.kind() == RowKind.DELETE
                ? HashIndex.MISSING
                : change.detail().isEmpty()
                        ? 1
                        : Fingerprint.ofKey(List.of(change.detail())).high() | 1;
    }

    /** Reads the hashes of all delivered rows into memory. */
    public Known known() throws SQLException {
        Known known = new Known();
        hashes.loadInto(known.index);
        return known;
    }

    /** The delivered rows, to compare present ones with. */
    public final class Known {
        private final HashIndex index = new HashIndex();

        private Known() {}

        /** Whether the change would make a difference. */
        public boolean isNews(Change change) {
            return index.get(Fingerprint.ofKey(change.key())) != hash(change);
        }

        /** Takes the change for delivered, and tells whether it makes a difference. */
        public boolean apply(Change change) {
            boolean news = isNews(change);
            if (news) {
                index.put(Fingerprint.ofKey(change.key()), hash(change));
            }
            return news;
        }

        /** Notes that a row is still there, if it is known just so. */
        public void keep(Change row) {
            if (!isNews(row)) {
                index.mark(Fingerprint.ofKey(row.key()));
            }
        }

        /** The deletes of all rows that were not kept. */
        public List<Change> rest() throws SQLException {
            return index.countUnmarked() == 0
                    ? List.of()
                    : hashes.unmarkedKeys(index).stream()
                            .map(key -> new Change(RowKind.DELETE, key, ""))
                            .toList();
        }
    }
}
