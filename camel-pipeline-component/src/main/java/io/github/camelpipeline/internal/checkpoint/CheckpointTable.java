package io.github.camelpipeline.internal.checkpoint;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.storage.OwnTable;
import io.github.camelpipeline.internal.storage.OwnTableSql;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.ReaderMustStop;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.ValueType;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checkpoints in a table, where they commit together with the rows. */
public final class CheckpointTable implements CheckpointStore {
    private static final String OPTION = "checkpointTable";
    private static final int LONGEST_NAME = 250;
    private static final List<TableColumn> COLUMNS = List.of(
            TableColumn.of("name", ValueType.TEXT, LONGEST_NAME, false),
            TableColumn.of("format_version", ValueType.INTEGER, 0, false),
            TableColumn.of("revision", ValueType.TEXT, 36, false),
            TableColumn.of("state", ValueType.TEXT, 0, false));
    private static final String SELECT = "SELECT {name}, {format_version}, {revision}, {state} FROM {table}";

    private final Database database;
    private final Dialect dialect;
    private final Table table;
    private final OwnTableSql sql;

    private CheckpointTable(Database database, Table table, int timeoutSeconds) throws SQLException {
        this.database = database;
        this.dialect = database.dialect();
        this.table = table;
        this.sql = new OwnTableSql(dialect, table, OPTION, timeoutSeconds);
    }

    /** The table, created if it is missing. */
    public static CheckpointTable open(Database database, String name, int timeoutSeconds) throws SQLException {
        return new CheckpointTable(database, OwnTable.ensure(database, name, COLUMNS, 1, OPTION), timeoutSeconds);
    }

    /** The table, if it exists. */
    public static Optional<CheckpointTable> find(Database database, String name) throws SQLException {
        Catalog catalog = database.dialect().catalog();
        Optional<Table> table = database.call(connection -> catalog.find(connection, name));
        return table.isEmpty() ? Optional.empty() : Optional.of(new CheckpointTable(database, table.get(), 0));
    }

    /** The name of the table in which mirrors keep their row hashes, beside the checkpoint table with this name. */
    public static String rowHashTableOf(String checkpointTable) {
        return checkpointTable.replaceFirst("[\"`\\]]?$", "_row$0");
    }

    /**
     * Deletes the checkpoint with exactly this name, its partitions and its row hashes, all or none, and tells whether
     * there was one. It parses no checkpoint, so it deletes a damaged one too.
     */
    public static boolean reset(Database database, String tableName, String name) throws SQLException {
        Optional<OwnTableSql> checkpoints = statementsForReset(database, tableName);
        if (checkpoints.isEmpty()) {
            return false;
        }
        Optional<OwnTableSql> hashes = statementsForReset(database, rowHashTableOf(tableName));
        Pattern withPartitions = Pattern.compile(Pattern.quote(name) + "(/\\d+)?");
        try (BorrowedConnection borrowed = database.begin()) {
            Connection connection = borrowed.connection();
            List<String> names =
                    checkpoints
                            .get()
                            .query(connection, "SELECT {name} FROM {table}", 0, row -> row.getString(1))
                            .stream()
                            .filter(withPartitions.asMatchPredicate())
                            .toList();
            for (OwnTableSql statements :
                    Stream.concat(checkpoints.stream(), hashes.stream()).toList()) {
                for (String each : names) {
                    statements.update(connection, "DELETE FROM {table} WHERE {name} = ?", each);
                }
            }
            connection.commit();
            return !names.isEmpty();
        }
    }

    private static Optional<OwnTableSql> statementsForReset(Database database, String tableName) throws SQLException {
        Dialect dialect = database.dialect();
        return database.call(connection -> dialect.catalog().find(connection, tableName))
                .map(found -> new OwnTableSql(dialect, found, "--checkpoint-table", 0));
    }

    /** The revision of each checkpoint, by name. It parses none, so a damaged one is no obstacle. */
    public Map<String, String> revisions() throws SQLException {
        return database
                .call(connection ->
                        sql.query(connection, SELECT, 0, row -> Map.entry(row.getString(1), row.getString(3))))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    public List<Checkpoint> list() throws SQLException {
        return select(SELECT + " ORDER BY {name}");
    }

    @Override
    public Optional<Checkpoint> load(String name) throws SQLException {
        Optional<Checkpoint> found =
                select(SELECT + " WHERE {name} = ?", name).stream().findFirst();
        // Two readers that shared a checkpoint unawares would each miss the other's rows.
        if (found.isPresent() && !found.get().name().equals(name)) {
            throw new SetupException("The collation of " + table.name() + " takes checkpoint '" + name + "' for '"
                    + found.get().name() + "': set checkpointName to that if it is meant, or else to another name");
        }
        return found;
    }

    @Override
    public Checkpoint loadOrCreate(Checkpoint start) throws SQLException {
        if (start.name().length() > LONGEST_NAME) {
            throw new SetupException("The checkpoint's name is too long: shorten checkpointName");
        }
        Optional<Checkpoint> stored = load(start.name());
        if (stored.isPresent()) {
            return stored.get();
        }
        try {
            database.call(connection -> update(
                    connection,
                    "INSERT INTO {table} ({name}, {format_version}, {revision}, {state}) VALUES (?, ?, ?, ?)",
                    start.name(),
                    Checkpoint.FORMAT,
                    start.revision(),
                    Json.ascii(start.state())));
            return start;
        } catch (SQLException e) {
            // Another reader may have been quicker.
            return load(start.name()).orElseThrow(() -> e);
        }
    }

    @Override
    public boolean delete(String name) throws SQLException {
        return database.call(connection -> update(connection, "DELETE FROM {table} WHERE {name} = ?", name));
    }

    @Override
    public BatchScope begin() throws SQLException {
        return BatchScope.enter(null, database);
    }

    @Override
    public boolean claim(BatchScope scope, Checkpoint from) throws SQLException {
        // With a single writer, an early lock would block any step that uses a connection of its own.
        return dialect.hasSingleWriter()
                || update(
                        scope.connection(),
                        "UPDATE {table} SET {revision} = ? WHERE {name} = ? AND {revision} = ?",
                        claimed(from),
                        from.name(),
                        from.revision());
    }

    @Override
    public boolean commit(BatchScope scope, Checkpoint from, Checkpoint to) throws SQLException {
        // Looking for our claim also proves that no step has rolled the transaction back behind our back.
        return move(scope, from.name(), dialect.hasSingleWriter() ? from.revision() : claimed(from), to);
    }

    @Override
    public boolean commitUnclaimed(BatchScope scope, Checkpoint from, Checkpoint to) throws SQLException {
        return move(scope, from.name(), from.revision(), to);
    }

    private boolean move(BatchScope scope, String name, String expected, Checkpoint to) throws SQLException {
        scope.finish();
        boolean moved = update(
                scope.connection(),
                "UPDATE {table} SET {format_version} = ?, {revision} = ?, {state} = ? WHERE {name} = ? AND {revision} = ?",
                Checkpoint.FORMAT,
                to.revision(),
                Json.ascii(to.state()),
                name,
                expected);
        if (moved) {
            scope.commit();
        }
        return moved;
    }

    /** A claim is a name-based UUID, and any other revision a random one. */
    @Override
    public void requireWhole(Checkpoint stored, List<String> suspects) throws SQLException {
        if (stored.revision().matches("\\p{XDigit}{8}-\\p{XDigit}{4}-3.{21}")
                && database.call(Connection::getTransactionIsolation) > Connection.TRANSACTION_READ_UNCOMMITTED) {
            throw ReaderMustStop.because((suspects.isEmpty() ? "A step" : "The SQL in " + String.join(" or ", suspects))
                    + " has committed a part of a batch of checkpoint " + stored.name()
                    + ", as DDL does on some databases. Move that SQL out of the batch."
                    + " Then delete the rows that were written beyond position " + stored.position()
                    + ", and set the checkpoint's revision in "
                    + table.name() + " to 'mended'");
        }
    }

    private static String claimed(Checkpoint from) {
        return UUID.nameUUIDFromBytes(from.revision().getBytes(StandardCharsets.UTF_8))
                .toString();
    }

    private List<Checkpoint> select(String template, Object... values) throws SQLException {
        return database.call(connection -> sql.query(
                connection,
                template,
                0,
                row -> Checkpoint.parse(
                        "table " + table.name(), row.getString(1), row.getInt(2), row.getString(3), row.getString(4)),
                values));
    }

    private boolean update(Connection connection, String template, Object... values) throws SQLException {
        return sql.update(connection, template, values) > 0;
    }
}
