package io.github.camelpipeline.routes;

import io.github.camelpipeline.routes.internal.arguments.DatabaseArgument;
import io.github.camelpipeline.routes.internal.arguments.EndpointOptions;
import io.github.camelpipeline.routes.internal.copy.CopyPlanner;
import io.github.camelpipeline.routes.internal.copy.CopyRequest;
import io.github.camelpipeline.routes.internal.copy.FileCopy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies tables between databases and files, with their identity values. Each checkpoint is kept in the target, and commits
 * together with the rows.
 */
public final class Copy {
    private final List<String> from;
    private final String to;
    private final List<String> tables;
    private final Map<String, String> readOptions = new LinkedHashMap<>();
    private final Map<String, String> writeOptions = new LinkedHashMap<>();
    private @Nullable String toTable;
    private boolean allTables;
    private boolean create;
    private boolean follow;
    private boolean deadLetters;

    /** The databases are JDBC URLs. In them and in option values, {@code {{env:NAME}}} is an environment variable. */
    public Copy(String from, String to, String table) {
        this(List.of(from), to, List.of(table));
    }

    private Copy(List<String> from, String to, List<String> tables) {
        this.from = List.copyOf(from);
        this.to = to;
        this.tables = List.copyOf(tables);
    }

    /** Copies a file, or - for standard input, to another file, or to the table that is named like it. */
    public static Copy file(String from, String to) {
        return files(List.of(from), to);
    }

    /**
     * Copies files, the files in folders and zip archives, and those that match globs. Each is a transaction of its own, into
     * the table that is named like it, or into {@link #toTable}.
     */
    public static Copy files(List<String> from, String to) {
        if (from.isEmpty()) {
            throw new OptionException("Name a file to copy");
        }
        return new Copy(from, to, List.of());
    }

    /** Copies these tables one after another, each after those that its foreign keys point to. */
    public static Copy tables(String from, String to, List<String> tables) {
        if (tables.isEmpty() && FileCopy.isFile(from, true)) {
            return file(from, to);
        }
        if (tables.isEmpty()) {
            // Parsing comes first, since a source that is no JDBC URL is the greater mistake.
            throw new OptionException(
                    "Name a table of " + new DatabaseArgument(from) + " with --table, or add --all-tables");
        }
        return new Copy(List.of(from), to, tables);
    }

    /** As {@link #tables}, for the base tables of the source's default schema, without checkpoints and dead letters. */
    public static Copy allTables(String from, String to) {
        Copy copy = new Copy(List.of(from), to, List.of());
        copy.allTables = true;
        return copy;
    }

    /** Applies only the inserts, updates and deletes since the last such copy. */
    public Copy mirror() {
        return read("fullReload", "true");
    }

    /** As {@link #mirror}, by SQL Server's change tracking. */
    public Copy changeTracking() {
        return read("changeTracking", "true");
    }

    /** The target table; by default it is named like the source. */
    public Copy toTable(String name) {
        toTable = name;
        return this;
    }

    /** Creates the target table with the source's columns and keys, unless it exists. */
    public Copy create() {
        create = true;
        return this;
    }

    /** Copies only the rows beyond the checkpoint in this column. */
    public Copy incremental(String column) {
        return read("incrementalColumn", column);
    }

    /** Goes on looking for new rows, every second unless the reader's {@code repeatInterval} says otherwise. */
    public Copy follow() {
        follow = true;
        return this;
    }

    /** Keeps bad rows in the target's dead-letter table, under the checkpoint's name, and copies the rest. */
    public Copy deadLetters() {
        deadLetters = true;
        return this;
    }

    /** The checkpoint's name; by default the target table's. */
    public Copy name(String name) {
        return read("checkpointName", name);
    }

    /** Sets an option of the reader. */
    public Copy read(String option, String value) {
        return set(readOptions, option, value);
    }

    /** Sets an option of the writer. */
    public Copy write(String option, String value) {
        return set(writeOptions, option, value);
    }

    private Copy set(Map<String, String> options, String option, String value) {
        EndpointOptions.put(options, option, value);
        return this;
    }

    /** Checks the options and tables, and starts to copy. */
    public Job start() throws Exception {
        return CopyPlanner.start(new CopyRequest(
                from, to, tables, allTables, toTable, readOptions, writeOptions, create, follow, deadLetters));
    }
}
