package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.camel.error.RowErrors;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.FileBatch;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.internal.file.LoadedFiles;
import io.github.camelpipeline.internal.file.PlainNumbers;
import io.github.camelpipeline.internal.file.RowFile;
import io.github.camelpipeline.internal.file.TypedBatches;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.sql.SQLException;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What a writer does for files: it reads them by the table's types, and knows those that it has had. */
final class FileWrites implements AutoCloseable {
    /** Writes rows, and adds what came of them. */
    @FunctionalInterface
    interface Sink {
        void write(Rows rows, BatchScope scope, WriteResult written) throws Exception;
    }

    private final FileOptions format;
    private final TableWriter table;
    private final RowErrors errors;
    private final @Nullable LoadedFiles loaded;
    private final LazyThreadPool parsers;

    FileWrites(CamelContext context, FileOptions format, TableWriter table, RowErrors errors) throws SQLException {
        Formats.verify(format);
        WriterOptions options = table.setup().options();
        this.format = format;
        this.table = table;
        this.errors = errors;
        this.parsers = new LazyThreadPool(context, "PipelineFile");
        this.loaded = options.isLoadOnce()
                ? new LoadedFiles(
                        table.database(),
                        options.getLoadedFilesTable(),
                        table.setup().timeoutSeconds())
                : null;
    }

    WriteResult load(Exchange exchange, Content content, BatchScope scope, Sink sink) throws Exception {
        try (RowFile file = RowFile.open(content, format, table.expected(scope))) {
            return load(exchange, file, scope, sink);
        }
    }

    WriteResult load(Exchange exchange, RowFile file, BatchScope scope, Sink sink) throws Exception {
        WriteResult written = new WriteResult();
        int read = 0;
        if (isNew(exchange, file, scope)) {
            try (TypedBatches batches = new TypedBatches(
                    file, table.expected(scope), table.setup().tableOptions().getBatchSize(), parsers.get())) {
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
    WriteResult write(Exchange exchange, Rows rows, BatchScope scope, Sink sink) throws Exception {
        RowFile file = FileBatches.fileOf(exchange);
        WriteResult written = new WriteResult();
        if (loaded != null && Scopes.replay(exchange) == null && (file == null || scope.isOwnTransaction())) {
            throw new SetupException(
                    "loadOnce needs a whole file as the body, or its batches within pipelineTransaction");
        }
        if (file != null) {
            boolean isNew = isNew(exchange, file, scope);
            file.noteWrite(isNew);
            if (isNew) {
                write(exchange, file.typedAfterSteps(rows, table.expected(scope)), scope, sink, written);
            }
        } else if (Scopes.replay(exchange) != null) {
            write(exchange, PlainNumbers.replayed(rows, table.expected(scope), format), scope, sink, written);
        } else {
            sink.write(rows, scope, written);
        }
        return written;
    }

    private void write(Exchange exchange, FileBatch batch, BatchScope scope, Sink sink, WriteResult written)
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
