package io.github.camelpipeline.internal.read.mirror;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.checkpoint.CheckpointTable;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.read.query.Fingerprint;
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
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Row hashes in a table beside the checkpoints, where they commit together with the rows. */
public final class RowHashTable implements RowHashes {
    private static final int PAGE = 20_000;
    private static final List<TableColumn> COLUMNS = List.of(
            TableColumn.of("name", ValueType.TEXT, 250, false),
            TableColumn.of("key_hash", ValueType.TEXT, 32, false),
            TableColumn.of("row_hash", ValueType.LONG, 0, false),
            TableColumn.of("row_key", ValueType.TEXT, 0, false));

    private record Stored(String keyHash, String value) {}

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
        forEach("{row_hash}", (key, hash) -> index.put(key, Long.parseLong(hash)));
    }

    @Override
    public List<List<String>> unmarkedKeys(HashIndex index) throws SQLException {
        List<List<String>> keys = new ArrayList<>();
        forEach("{row_key}", (key, text) -> {
            if (index.get(key) != HashIndex.MISSING && index.mark(key)) {
                keys.add(Json.readTexts(text));
            }
        });
        return keys;
    }

    private void forEach(String column, BiConsumer<Fingerprint, String> visitor) throws SQLException {
        String select = "SELECT {key_hash}, " + column
                + " FROM {table} WHERE {name} = ? AND {key_hash} > ? ORDER BY {name}, {key_hash}";
        for (String last = "0"; last != null; ) {
            String after = last;
            List<Stored> page = database.call(connection -> sql.query(
                    connection, select, PAGE, row -> new Stored(row.getString(1), row.getString(2)), name, after));
            page.forEach(stored -> visitor.accept(Fingerprint.parse(stored.keyHash()), stored.value()));
            last = page.size() < PAGE ? null : page.get(PAGE - 1).keyHash();
        }
    }

    @Override
    public void record(List<Entry> entries, BatchScope scope) throws SQLException {
        RowsBuilder rows =
                Rows.builder(COLUMNS.stream().map(TableColumn::asColumn).toList());
        entries.forEach(
                entry -> rows.add(name, Fingerprint.ofKey(entry.key()).hex(), entry.hash(), Json.ascii(entry.key())));
        Rows changes = rows.build()
                .withKinds(entries.stream()
                        .map(entry -> entry.hash() == HashIndex.MISSING ? RowKind.DELETE : RowKind.UPDATE)
                        .toList());
        List<RowFailure> failures =
                writer.begin(scope, Map.of()).apply(changes, 0).failures();
        if (!failures.isEmpty()) {
            throw new SetupException("Table " + writer.tableName() + " cannot hold the hash of a row: "
                    + failures.get(0).summary());
        }
    }

    @Override
    public void clear(BatchScope scope) throws SQLException {
        sql.update(scope.connection(), "DELETE FROM {table} WHERE {name} = ?", name);
    }
}
