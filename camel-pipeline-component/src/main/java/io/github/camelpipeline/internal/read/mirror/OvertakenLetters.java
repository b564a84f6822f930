package io.github.camelpipeline.internal.read.mirror;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.checkpoint.Checkpoint;
import io.github.camelpipeline.internal.checkpoint.CheckpointTable;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.read.query.Fingerprint;
import io.github.camelpipeline.internal.storage.OwnTableSql;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.ValueType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the dead letters of a mirror whose rows it has since sent in a later state, which a replay would overwrite. */
public final class OvertakenLetters {
    private static final Logger LOG = LoggerFactory.getLogger(OvertakenLetters.class);
    private static final String KEY = " WHERE {name} = ? AND {key_hash} = ?";

    /** The state of a row that a letter has, and where its mirror keeps the latest one. */
    private record Version(MirroredRows mirror, String keyHash, long rowHash) {}

    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    public List<DeadLetter> current(List<DeadLetter> letters, BatchScope scope) throws SQLException {
        Optional<Database> database = scope.database();
        Map<String, Version> versions = new HashMap<>();
        Map<String, OwnTableSql> tables = new HashMap<>();
        Map<MirroredRows, Optional<OwnTableSql>> hashTables = new HashMap<>();
        for (DeadLetter letter : letters) {
            Version version = noted(letter).or(() -> derived(letter)).orElse(null);
            if (version != null && database.isPresent() && !hashTables.containsKey(version.mirror())) {
                hashTables.put(version.mirror(), hashesOf(version.mirror(), letter, database.get()));
            }
            Optional<OwnTableSql> hashes =
                    version == null ? Optional.empty() : hashTables.getOrDefault(version.mirror(), Optional.empty());
            if (version != null && hashes.isPresent()) {
                versions.put(letter.id(), version);
                tables.put(letter.id(), hashes.get());
                lock(version, hashes.get(), scope);
            } else if (letter.row().toRows().hasKinds() && warned.add(letter.name())) {
                LOG.warn(
                        "A replay of {} overwrites any later change to its rows, since the letters' database has no"
                                + " mirror's checkpoint to compare with: discard the letters of rows that have changed",
                        letter.name());
            }
        }
        List<DeadLetter> current = new ArrayList<>();
        for (DeadLetter letter : letters) {
            Version version = versions.get(letter.id());
            if (version == null
                    || version.rowHash() == latest(version, requireNonNull(tables.get(letter.id())), scope)) {
                current.add(letter);
            }
        }
        int overtaken = letters.size() - current.size();
        if (overtaken > 0) {
            scope.afterCommit(() -> LOG.warn(
                    "{} of the dead letters of {} are closed without a replay, because the mirror has sent a later state of their rows",
                    overtaken,
                    letters.get(0).name()));
        }
        return current;
    }

    private static Optional<Version> noted(DeadLetter letter) {
        return Optional.ofNullable(letter.headers().get(MirroredRows.HEADER))
                .map(Json::readTexts)
                .map(parts -> new Version(
                        new MirroredRows(parts.get(0), parts.get(1)), parts.get(2), Long.parseLong(parts.get(3))));
    }

    /**
     * For a letter without the header. A copy names its queue after its checkpoint, and the hash can be made again from
     * values that a letter gives back exactly.
     */
    private static Optional<Version> derived(DeadLetter letter) {
        Origin origin = letter.row().origin();
        if (!letter.row().toRows().hasKinds()
                || origin.key().isEmpty()
                || !origin.key().values().stream()
                        .allMatch(part -> part instanceof Integer
                                || part instanceof Long
                                || part instanceof String
                                || part instanceof UUID)
                || !(origin.values() instanceof Row read)
                || read.values().stream().anyMatch(value -> value != null && ValueType.of(value) == ValueType.OTHER)) {
            return Optional.empty();
        }
        List<String> key = origin.key().values().stream().map(String::valueOf).toList();
        return Optional.of(new Version(
                new MirroredRows(new CheckpointOptions().getCheckpointTable(), letter.name()),
                Fingerprint.ofKey(key).hex(),
                letter.row().kind() == RowKind.DELETE ? HashIndex.MISSING : Fingerprint.ofRow(read.toRows(), 0)));
    }

    /** The table of a mirror's hashes, if this database has it and the mirror's checkpoint has not been reset. */
    private static Optional<OwnTableSql> hashesOf(MirroredRows mirror, DeadLetter letter, Database database)
            throws SQLException {
        Optional<CheckpointTable> checkpoints = mirror.checkpointTable().isEmpty()
                ? Optional.empty()
                : CheckpointTable.find(database, mirror.checkpointTable());
        Optional<Checkpoint> checkpoint =
                checkpoints.isEmpty() ? Optional.empty() : checkpoints.get().load(mirror.checkpoint());
        boolean mirrors = checkpoint
                .filter(found -> found.cursor().startsWith(MirrorRead.CURSOR)
                        && !found.position().isEmpty()
                        && found.table().equals(letter.row().origin().source()))
                .isPresent();
        Dialect dialect = database.dialect();
        String name = CheckpointTable.rowHashTableOf(mirror.checkpointTable());
        return mirrors
                ? database.call(connection -> dialect.catalog().find(connection, name))
                        .map(table -> new OwnTableSql(dialect, table, "checkpointTable", 0))
                : Optional.empty();
    }

    /** Makes a running mirror wait with this row. With a single writer, an early lock would block the route's own steps. */
    private static void lock(Version version, OwnTableSql hashes, BatchScope scope) throws SQLException {
        if (!scope.database().orElseThrow().dialect().hasSingleWriter()) {
            hashes.update(
                    scope.connection(),
                    "UPDATE {table} SET {row_hash} = {row_hash}" + KEY,
                    version.mirror().checkpoint(),
                    version.keyHash());
        }
    }

    private static long latest(Version version, OwnTableSql hashes, BatchScope scope) throws SQLException {
        Database database = scope.database().orElseThrow();
        String sql = "SELECT {row_hash} FROM {table}" + KEY;
        Object[] key = {version.mirror().checkpoint(), version.keyHash()};
        // A single writer's reading transaction would block the route's own steps as well.
        List<Long> found = database.dialect().hasSingleWriter()
                ? database.call(connection -> hashes.query(connection, sql, 0, row -> row.getLong(1), key))
                : hashes.query(scope.connection(), sql, 0, row -> row.getLong(1), key);
        return found.isEmpty() ? HashIndex.MISSING : found.get(0);
    }
}
