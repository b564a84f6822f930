package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.storage.OwnTable;
import io.github.camelpipeline.internal.storage.OwnTableSql;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Dead letters in a table, where they commit together with their batch. */
public final class DeadLetterTable implements DeadLetterStore {
    /** The usual name of the table. */
    public static final String DEFAULT_NAME = "pipeline_dead_letter";

    private static final String OPTION = "table";
    /** A letter longer than this takes several rows, since databases limit what one statement may carry. */
    private static final int PART = 1 << 20;
    /** About the most text that one load or one page holds. */
    private static final int PAGE = 4 * PART;

    private static final int SUMMARY = 400;
    private static final List<TableColumn> COLUMNS = List.of(
            TableColumn.of("name", ValueType.TEXT, 250, false),
            TableColumn.of("id", ValueType.TEXT, 36, false),
            TableColumn.of("part", ValueType.INTEGER, 0, false),
            TableColumn.of("format_version", ValueType.INTEGER, 0, false),
            TableColumn.of("status", ValueType.TEXT, 10, false),
            TableColumn.of("attempts", ValueType.INTEGER, 0, false),
            TableColumn.of("failed_at", ValueType.TEXT, 30, false),
            TableColumn.of("summary", ValueType.TEXT, SUMMARY, false),
            TableColumn.of("letter_length", ValueType.INTEGER, 0, false),
            TableColumn.of("letter", ValueType.TEXT, 0, false));

    private final Database database;
    private final Dialect dialect;
    private final Table table;
    private final List<TableColumn> columns;
    private final BulkLoader loader;
    private final OwnTableSql sql;
    private final int timeoutSeconds;

    private DeadLetterTable(Database database, Table table, int timeoutSeconds) throws SQLException {
        this.database = database;
        this.dialect = database.dialect();
        this.table = table;
        this.columns = table.require(
                COLUMNS.stream().map(TableColumn::name).toList(), "table, or map its columns with column.NAME");
        this.loader = database.call(connection -> dialect.loader(connection, table));
        this.sql = new OwnTableSql(dialect, table, OPTION, timeoutSeconds);
        this.timeoutSeconds = timeoutSeconds;
    }

    /** The table, created if it is missing. */
    public static DeadLetterTable open(Database database, String name, int timeoutSeconds) throws SQLException {
        return new DeadLetterTable(database, OwnTable.ensure(database, name, COLUMNS, 3, OPTION), timeoutSeconds);
    }

    /** The table, if it exists. */
    public static Optional<DeadLetterTable> find(Database database, String name) throws SQLException {
        Catalog catalog = database.dialect().catalog();
        Optional<Table> table = database.call(connection -> catalog.find(connection, name));
        return table.isEmpty() ? Optional.empty() : Optional.of(new DeadLetterTable(database, table.get(), 0));
    }

    @Override
    public Optional<Database> database() {
        return Optional.of(database);
    }

    @Override
    public void store(
            List<DeadLetter> letters, @Nullable BatchScope around, java.util.function.Consumer<Exception> failed)
            throws SQLException {
        List<Column> schema = columns.stream().map(TableColumn::asColumn).toList();
        try (BatchScope scope = BatchScope.enter(around, database)) {
            RowsBuilder rows = Rows.builder(schema);
            long held = 0;
            for (DeadLetter letter : letters) {
                // One that has failed just once, and just now, cannot be here yet.
                if (letter.attempts().size() > 1) {
                    sql.update(
                            scope.connection(),
                            "DELETE FROM {table} WHERE {name} = ? AND {id} = ?",
                            letter.name(),
                            letter.id());
                }
                String json = LetterJson.write(letter);
                for (int from = 0; from < json.length(); from += PART) {
                    String part = json.substring(from, Math.min(json.length(), from + PART));
                    rows.add(converted(
                            letter.name(),
                            letter.id(),
                            from / PART,
                            LetterJson.FORMAT,
                            "pending",
                            letter.attempts().size(),
                            letter.failedAt().toString(),
                            summary(letter),
                            json.length(),
                            part));
                    held += part.length();
                    if (held >= PAGE) {
                        loader.insert(scope.connection(), columns, rows.build(), timeoutSeconds);
                        rows = Rows.builder(schema);
                        held = 0;
                    }
                }
            }
            if (rows.size() > 0) {
                loader.insert(scope.connection(), columns, rows.build(), timeoutSeconds);
            }
            scope.commit();
        }
    }

    private Object[] converted(Object... values) {
        Arrays.setAll(
                values,
                place -> Conversions.convert(values[place], columns.get(place).type()));
        return values;
    }

    /** For people who look at the table; the letter has the message whole. */
    private static String summary(DeadLetter letter) {
        char[] message = letter.fault().message().toCharArray();
        for (int at = 0; at < message.length; at++) {
            message[at] = message[at] < ' ' || message[at] > '~' ? '?' : message[at];
        }
        return new String(message, 0, Math.min(message.length, SUMMARY));
    }

    @Override
    public List<DeadLetter> pending(String name, String afterId, int most) throws SQLException {
        record Entry(String id, int length) {}
        return database.call(connection -> {
            String waiting = " FROM {table} WHERE {name} = ? AND {status} = 'pending' AND {id} > ?";
            List<Entry> entries = sql.query(
                    connection,
                    "SELECT {id}, {letter_length}" + waiting + " AND {part} = 0 ORDER BY {id}",
                    most,
                    result -> new Entry(result.getString(1), result.getInt(2)),
                    name,
                    afterId);
            if (entries.isEmpty()) {
                return List.of();
            }
            int count = 0;
            for (long held = 0; count < entries.size() && held < PAGE; count++) {
                held += entries.get(count).length();
            }
            Map<String, StringBuilder> texts = new LinkedHashMap<>();
            sql.query(
                    connection,
                    "SELECT {id}, {letter}" + waiting + " AND {id} <= ? ORDER BY {id}, {part}",
                    0,
                    result -> texts.computeIfAbsent(result.getString(1), id -> new StringBuilder())
                            .append(result.getString(2)),
                    name,
                    afterId,
                    entries.get(count - 1).id());
            return texts.entrySet().stream()
                    .map(text -> LetterJson.read(
                            text.getValue().toString(), "table " + table.name() + " with id " + text.getKey()))
                    .toList();
        });
    }

    @Override
    public BatchScope begin() throws SQLException {
        return BatchScope.enter(null, database);
    }

    @Override
    public boolean markReplayed(List<DeadLetter> letters, BatchScope scope) throws SQLException {
        // With a single writer, an early lock would block any step that uses a connection of its own.
        if (dialect.hasSingleWriter()) {
            scope.beforeCommit(() -> {
                for (DeadLetter letter : letters) {
                    if (!mark(letter, scope) && !failedAgain(letter, scope)) {
                        throw new SQLTransientException("Another replay has taken dead letter " + letter.id(), "40001");
                    }
                }
            });
            return true;
        }
        for (DeadLetter letter : letters) {
            if (!mark(letter, scope)) {
                return false;
            }
        }
        return true;
    }

    private boolean mark(DeadLetter letter, BatchScope scope) throws SQLException {
        return sql.update(
                        scope.connection(),
                        "UPDATE {table} SET {status} = 'replayed' WHERE {name} = ? AND {id} = ? AND {status} = 'pending' AND {attempts} = ?",
                        letter.name(),
                        letter.id(),
                        letter.attempts().size())
                > 0;
    }

    private boolean failedAgain(DeadLetter letter, BatchScope scope) throws SQLException {
        return !sql.query(
                        scope.connection(),
                        "SELECT 1 FROM {table} WHERE {name} = ? AND {id} = ? AND {status} = 'pending'",
                        1,
                        result -> true,
                        letter.name(),
                        letter.id())
                .isEmpty();
    }

    /** Puts corrected letters in the place of those that wait with their ids, all or none. */
    public void correct(List<DeadLetter> letters) throws SQLException {
        try (BatchScope scope = begin()) {
            for (DeadLetter letter : letters) {
                if (!discard(scope.connection(), letter.name(), letter.id())) {
                    throw new SetupException(
                            "Dead letter " + letter.id() + " of " + letter.name() + " no longer waits for a replay");
                }
            }
            store(letters, scope, failure -> {});
            scope.commit();
        }
    }

    /** Deletes those of these letters that still wait, in one transaction, and returns their number. */
    public long discard(List<DeadLetter> letters) throws SQLException {
        long count = 0;
        try (BatchScope scope = begin()) {
            for (DeadLetter letter : letters) {
                count += discard(scope.connection(), letter.name(), letter.id()) ? 1 : 0;
            }
            scope.commit();
        }
        return count;
    }

    /** Deletes the letters with these ids. If one does not wait in the queue, deletes none and returns its id. */
    public Optional<String> discardAllOrNone(String name, Set<String> ids) throws SQLException {
        try (BatchScope scope = begin()) {
            for (String id : ids) {
                if (!discard(scope.connection(), name, id)) {
                    return Optional.of(id);
                }
            }
            scope.commit();
        }
        return Optional.empty();
    }

    /** Deletes a letter that waits, and tells whether there was one. */
    private boolean discard(Connection connection, String name, String id) throws SQLException {
        return sql.update(
                        connection,
                        "DELETE FROM {table} WHERE {name} = ? AND {id} = ? AND {status} = 'pending'",
                        name,
                        id)
                > 0;
    }

    /** How many letters wait in each queue that has any. */
    public SortedMap<String, Long> counts() throws SQLException {
        SortedMap<String, Long> counts = new TreeMap<>();
        database.call(connection -> sql.query(
                        connection,
                        "SELECT {name}, COUNT(*) FROM {table} WHERE {status} = 'pending' AND {part} = 0 GROUP BY {name}",
                        0,
                        result -> Map.entry(result.getString(1), result.getLong(2))))
                .forEach(count -> counts.put(count.getKey(), count.getValue()));
        return counts;
    }
}
