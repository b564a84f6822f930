package io.github.camelpipeline.openfga;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.FileBatch;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.internal.file.Output;
import io.github.camelpipeline.internal.file.RowFile;
import io.github.camelpipeline.openfga.internal.TupleRows;
import io.github.camelpipeline.openfga.internal.permissions.Model;
import io.github.camelpipeline.openfga.internal.permissions.Permission;
import io.github.camelpipeline.openfga.internal.permissions.Permissions;
import io.github.camelpipeline.openfga.internal.permissions.Question;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/**
 * Works out permissions without a server.
 *
 * @param model a file in DSL or JSON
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
        Model parsed = Model.parse(model.toString(), Formats.text(readable(model)));
        Question question = new Question(type, relation, stopAt, maxIterations);
        Permissions permissions = new Permissions(parsed, question);
        long ignored = 0;
        try (Content content = Content.of(tuples.toString(), readable(tuples));
                RowFile file = RowFile.open(content, new FileOptions(), TupleRows.EXPECTED);
                RowFile.Batches batches = file.batches(BATCH)) {
            TupleRows.requireColumns(
                    file.names().stream().map(TupleRows.EXPECTED::spelling).toList());
            for (FileBatch batch = batches.next(); batch != null; batch = batches.next()) {
                for (Tuple tuple : tuples(file.typed(batch, TupleRows.EXPECTED))) {
                    ignored += parsed.allows(tuple) ? 0 : 1;
                    permissions.set(tuple, true);
                }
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

    private static List<Tuple> tuples(FileBatch batch) {
        List<Tuple> tuples = new ArrayList<>();
        TupleRows rows = new TupleRows(batch.rows(), true);
        for (int row = 0; row < batch.rows().size(); row++) {
            RowFailure fault = batch.faults().containsKey(row) ? batch.faults().get(row) : rows.fault(row);
            if (fault != null) {
                throw new SetupException("Cannot use " + batch.rows().origin(row)
                        + (fault.column() == null ? "" : ", column " + fault.column()) + ": " + fault.summary());
            }
            tuples.add(rows.tuple(row));
        }
        return tuples;
    }

    private static Path readable(Path file) {
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new SetupException("There is no file " + file + ", or this user may not read it");
        }
        return file;
    }
}
