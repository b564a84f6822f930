package io.github.camelpipeline.internal.read.mirror;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.Batch;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.checkpoint.CheckpointTable;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.read.query.Fingerprint;
import io.github.camelpipeline.internal.read.query.Fingerprints;
import io.github.camelpipeline.internal.storage.OwnTable;
import io.github.camelpipeline.internal.storage.OwnTableSql;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.write.Mapping;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.options.TableOptions;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Row hashes in a table beside the checkpoints, where they commit together with the rows. */
public final class RowHashTable implements RowHashes {
    private static final int PAGE = 20_000;
    private static final List<TableColumn> COLUMNS = List.of(
            TableColumn.of("name", ValueType.TEXT, 250, false),
            TableColumn.of("key_hash", ValueType.TEXT, 32, false),
            TableColumn.of("row_hash", ValueType.LONG, 0, false),
            TableColumn.of("row_key", ValueType.TEXT, 0, false));

    private record Stored(Fingerprint keyHash, long rowHash, String key) {}

    @FunctionalInterface
    private interface Visitor {
        void visit(Fingerprint key, ResultSet row) throws SQLException;
    }

    private final Database database;
    private final String name;
    private final OwnTableSql sql;
    private final TableWriter writer;

    public RowHashTable(Database database, String checkpointTable, String name, int timeoutSeconds)
            throws SQLException {
        String tableName = CheckpointTable.rowHashTableOf(checkpointTable);
        this.database = database;
        this.name = name;
        this.sql = new OwnTableSql(
                database.dialect(),
                OwnTable.ensure(database, tableName, COLUMNS, 2, "checkpointTable"),
                "checkpointTable",
                timeoutSeconds);
        this.writer = new TableWriter(
                new TableWriter.Setup(
                        database, tableName, new TableOptions(), new WriterOptions(), Mapping.NONE, timeoutSeconds),
                List.of());
    }

    @Override
    public void loadInto(HashIndex index) throws SQLException {
        forEach("{row_hash}", (key, row) -> index.put(key, row.getLong(2)));
    }

    @Override
    public List<List<String>> unmarkedKeys(HashIndex index) throws SQLException {
        List<List<String>> keys = new ArrayList<>();
        forEach("{row_key}", (key, row) -> {
            if (index.get(key) != HashIndex.MISSING && index.mark(key)) {
                keys.add(Json.readTexts(row.getString(2)));
            }
        });
        return keys;
    }

    /** Shows the hash of each key with one more column. Pages are the rule, since a long read may hold writers up. */
    private void forEach(String column, Visitor visitor) throws SQLException {
        String select = "SELECT {key_hash}, " + column + " FROM {table} WHERE {name} = ?";
        if (database.dialect().scans().pagesNeedStatistics()) {
            try (BorrowedConnection borrowed = database.begin()) {
                sql.stream(
                        borrowed.connection(),
                        select,
                        PAGE,
                        row -> visitor.visit(Fingerprint.parse(row.getString(1)), row),
                        name);
            }
            return;
        }
        String pageAfter = select + " AND {key_hash} > ? ORDER BY {name}, {key_hash}";
        Statements.Mapper<String> visit = row -> {
            String keyHash = row.getString(1);
            visitor.visit(Fingerprint.parse(keyHash), row);
            return keyHash;
        };
        for (String last = "0"; last != null; ) {
            String after = last;
            List<String> page = database.call(connection -> sql.query(connection, pageAfter, PAGE, visit, name, after));
            last = page.size() < PAGE ? null : page.get(PAGE - 1);
        }
    }

    @Override
    public void record(List<Entry> entries, BatchScope scope) throws SQLException {
        change(stored(entries), scope);
    }

    @Override
    public Batch.Effect adding(List<Entry> entries) {
        List<Stored> added = stored(entries);
        return scope -> {
            // An insert spares the search for each key. It fails if one is there after all.
            if (!write(rowsOf(added), scope).isEmpty()) {
                change(added, scope);
            }
        };
    }

    /** In the order of the table's index, which takes them fastest. Entries of one key keep their order. */
    private static List<Stored> stored(List<Entry> entries) {
        Fingerprints fingerprints = new Fingerprints();
        return entries.stream()
                .map(entry -> new Stored(fingerprints.ofKey(entry.key()), entry.hash(), Json.asciiTexts(entry.key())))
                .sorted((one, other) -> Long.compareUnsigned(
                        one.keyHash().high(), other.keyHash().high()))
                .toList();
    }

    private Rows rowsOf(List<Stored> entries) {
        RowsBuilder rows =
                Rows.builder(COLUMNS.stream().map(TableColumn::asColumn).toList());
        entries.forEach(entry -> rows.add(name, entry.keyHash().hex(), entry.rowHash(), entry.key()));
        return rows.build();
    }

    private void change(List<Stored> entries, BatchScope scope) throws SQLException {
        List<RowKind> kinds = entries.stream()
                .map(entry -> entry.rowHash() == HashIndex.MISSING ? RowKind.DELETE : RowKind.UPDATE)
                .toList();
        List<RowFailure> failures = write(rowsOf(entries).withKinds(kinds), scope);
        if (!failures.isEmpty()) {
            throw new SetupException("Table " + writer.tableName() + " cannot hold the hash of a row: "
                    + failures.get(0).summary());
        }
    }

    private List<RowFailure> write(Rows rows, BatchScope scope) throws SQLException {
        return writer.begin(scope, Map.of()).apply(rows, 0).failures();
    }

    @Override
    public void clear(BatchScope scope) throws SQLException {
        sql.update(scope.connection(), "DELETE FROM {table} WHERE {name} = ?", name);
    }
}
