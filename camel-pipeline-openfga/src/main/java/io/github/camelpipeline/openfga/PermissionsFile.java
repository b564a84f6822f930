package io.github.camelpipeline.openfga;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.FileBatch;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.internal.file.Output;
import io.github.camelpipeline.internal.file.RowFile;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.ModelFiles;
import io.github.camelpipeline.openfga.internal.model.Standing;
import io.github.camelpipeline.openfga.internal.permissions.Permission;
import io.github.camelpipeline.openfga.internal.permissions.Permissions;
import io.github.camelpipeline.openfga.internal.permissions.Question;
import io.github.camelpipeline.openfga.internal.rows.TupleRows;
import io.github.camelpipeline.openfga.internal.server.StoredTuple;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Set;

/**
 * Works out permissions without a server.
 *
 * @param model a file in DSL or JSON, or an {@code fga.mod}
 * @param stopAt types whose objects stand for their users
 */
public record PermissionsFile(Path model, String type, String relation, Set<String> stopAt, int maxIterations) {
    private static final int BATCH = 5000;

    /**
     * Reads a file of tuples, and writes the permissions as CSV. One unreadable line fails it all, since that tuple may be
     * an exclusion.
     *
     * @return how many tuples were ignored, because the model does not allow them
     */
    public long write(Path tuples, OutputStream csv) throws IOException {
        return write(tuples, csv, new Question(type, relation, stopAt, maxIterations, false));
    }

    /**
     * As {@link #write}, for a relation that depends on conditions. It gives the grants that hold whatever those come to: a
     * conditional tuple grants nothing, and excludes where it is subtracted.
     */
    public long writeUnconditional(Path tuples, OutputStream csv) throws IOException {
        return write(tuples, csv, new Question(type, relation, stopAt, maxIterations, true));
    }

    private long write(Path tuples, OutputStream csv, Question question) throws IOException {
        Model parsed = ModelFiles.read(model.toString(), location -> Formats.text(readable(Path.of(location))));
        Permissions permissions = new Permissions(parsed, question);
        long ignored = 0;
        try (Content content = Content.of(tuples.toString(), readable(tuples));
                RowFile file = RowFile.open(content, new FileOptions(), TupleRows.EXPECTED);
                RowFile.Batches batches = file.batches(BATCH)) {
            TupleRows.requireColumns(
                    file.names().stream().map(TupleRows.EXPECTED::spelling).toList());
            for (FileBatch batch = batches.next(); batch != null; batch = batches.next()) {
                ignored += add(file.typed(batch, TupleRows.EXPECTED), parsed, permissions);
            }
        }
        permissions.update();
        Output output = Output.of("the permissions", FileFormat.CSV, new FileOptions(), Permission.COLUMNS, csv);
        for (Iterator<Permission> all = permissions.all().iterator(); all.hasNext(); ) {
            RowsBuilder rows = Rows.builder(TupleRows.textColumns(Permission.COLUMNS));
            while (all.hasNext() && rows.size() < BATCH) {
                rows.add(all.next().row(question).toArray());
            }
            output.write(rows.build());
        }
        output.finish();
        return ignored;
    }

    /** Returns how many tuples the model does not allow. */
    private static int add(FileBatch batch, Model parsed, Permissions permissions) {
        int ignored = 0;
        TupleRows rows = new TupleRows(batch.rows(), true);
        for (int row = 0; row < batch.rows().size(); row++) {
            RowFailure fault = batch.faults().containsKey(row) ? batch.faults().get(row) : rows.fault(row);
            if (fault != null) {
                throw new SetupException("Cannot use " + batch.rows().origin(row)
                        + (fault.column() == null ? "" : ", column " + fault.column()) + ": " + fault.summary());
            }
            StoredTuple stored = rows.stored(row);
            Standing standing = parsed.standing(stored.tuple(), stored.conditionName());
            if (standing == Standing.NONE) {
                ignored++;
            } else if (parsed.conditions().isEmpty()
                    || permissions.holds(stored.tuple(), Standing.NONE)
                    || permissions.holds(stored.tuple(), standing)) {
                permissions.set(stored.tuple(), standing);
            } else {
                throw new SetupException("Cannot use " + batch.rows().origin(row)
                        + ": the file has this tuple both with a condition and without, which no store can hold");
            }
        }
        return ignored;
    }

    private static Path readable(Path file) {
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new SetupException("There is no file " + file + ", or this user may not read it");
        }
        return file;
    }
}
