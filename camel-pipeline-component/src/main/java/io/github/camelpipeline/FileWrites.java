package io.github.camelpipeline;

import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.FileBatch;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.internal.file.LoadedFiles;
import io.github.camelpipeline.internal.file.PlainNumbers;
import io.github.camelpipeline.internal.file.RowFile;
import io.github.camelpipeline.internal.file.TypedBatches;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.sql.SQLException;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What a writer does for files: it reads them by the table's types, and knows those that it has had. */
final class FileWrites implements AutoCloseable {
    /** Writes rows, and adds what came of them. */
    @FunctionalInterface
    interface Sink {
        void write(Rows rows, BatchScope scope, Written written) throws Exception;
    }

    private final PipelineEndpoint endpoint;
    private final TableWriter table;
    private final RowErrors errors;
    private final @Nullable LoadedFiles loaded;
    private final Threads parsers;

    FileWrites(PipelineEndpoint endpoint, TableWriter table, RowErrors errors) throws SQLException {
        Formats.verify(endpoint.getFileOptions());
        WriterOptions options = endpoint.getWriterOptions();
        this.endpoint = endpoint;
        this.table = table;
        this.errors = errors;
        this.parsers = new Threads(endpoint.getCamelContext(), "PipelineFile");
        this.loaded = options.isLoadOnce()
                ? new LoadedFiles(
                        table.database(),
                        options.getLoadedFilesTable(),
                        table.setup().timeoutSeconds())
                : null;
    }

    Written load(Exchange exchange, Content content, BatchScope scope, Sink sink) throws Exception {
        try (RowFile file = RowFile.open(content, endpoint.getFileOptions(), table.expected(scope))) {
            return load(exchange, file, scope, sink);
        }
    }

    Written load(Exchange exchange, RowFile file, BatchScope scope, Sink sink) throws Exception {
        Written written = new Written();
        int read = 0;
        if (isNew(exchange, file, scope)) {
            try (TypedBatches batches = new TypedBatches(
                    file, table.expected(scope), endpoint.getTableOptions().getBatchSize(), parsers.get())) {
                for (FileBatch batch = batches.next(); batch != null; batch = batches.next()) {
                    read += batch.rows().size();
                    write(exchange, batch, scope, sink, written);
                    written.batches.clear();
                }
            }
        }
        exchange.getMessage().setHeader(PipelineConstants.ROW_COUNT, read);
        return written;
    }

    /** Writes rows. If they were split from a file, their text is read in its formats. */
    Written write(Exchange exchange, Rows rows, BatchScope scope, Sink sink) throws Exception {
        RowFile file = FileBatches.fileOf(exchange);
        Written written = new Written();
        if (loaded != null && DeadLetters.replay(exchange) == null && (file == null || scope.isOwnTransaction())) {
            throw new SetupException(
                    "loadOnce needs a whole file as the body, or its batches within pipelineTransaction");
        }
        if (file != null) {
            boolean isNew = isNew(exchange, file, scope);
            file.noteWrite(isNew);
            if (isNew) {
                write(exchange, file.typedAfterSteps(rows, table.expected(scope)), scope, sink, written);
            }
        } else if (DeadLetters.replay(exchange) != null) {
            write(
                    exchange,
                    PlainNumbers.replayed(rows, table.expected(scope), endpoint.getFileOptions()),
                    scope,
                    sink,
                    written);
        } else {
            sink.write(rows, scope, written);
        }
        return written;
    }

    private void write(Exchange exchange, FileBatch batch, BatchScope scope, Sink sink, Written written)
            throws Exception {
        Rows rows = batch.rows();
        if (!batch.faults().isEmpty()) {
            RowErrors.Result sound = errors.run(exchange, scope, table.tableName(), rows, batch);
            rows = batch.withoutFaulty(sound.rows());
            written.rejected += sound.rejected();
            written.changed = true;
        }
        sink.write(rows, scope, written);
    }

    private boolean isNew(Exchange exchange, RowFile file, BatchScope scope) throws SQLException, IOException {
        if (loaded == null) {
            return true;
        }
        boolean isNew = loaded.claim(scope, table.tableName(), file);
        exchange.getMessage().setHeader(PipelineConstants.DUPLICATE, !isNew);
        if (!isNew) {
            LoggerFactory.getLogger(FileWrites.class)
                    .warn(
                            "{} has had the content of {} before, so loadOnce leaves it out",
                            table.tableName(),
                            file.name());
        }
        return isNew;
    }

    @Override
    public void close() {
        parsers.close();
    }
}
