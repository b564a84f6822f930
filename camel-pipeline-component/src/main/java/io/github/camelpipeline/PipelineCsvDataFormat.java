package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.error.RowErrors;
import io.github.camelpipeline.internal.camel.producer.FileBatches;
import io.github.camelpipeline.internal.camel.producer.FileBodies;
import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.Expected;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.internal.file.Output;
import io.github.camelpipeline.internal.file.RowFile;
import io.github.camelpipeline.options.ErrorOptions;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.apache.camel.spi.DataFormat;
import org.apache.camel.spi.DataFormatName;

/**
 * The {@code pipelineCsv} data format. It reads a file into an iterator of {@link Rows} for {@code split(body()).streaming()},
 * and writes rows as CSV, or in another {@link FileFormat}.
 */
public class PipelineCsvDataFormat extends FileOptions implements DataFormat, DataFormatName {
    public static final String NAME = RowErrors.FILE_FORMAT;

    private final ErrorOptions errorOptions = new ErrorOptions();
    private RowErrors errors = new RowErrors(errorOptions);
    private int batchSize = 5000;
    private boolean whole;

    @Override
    public String getDataFormatName() {
        return NAME;
    }

    @Override
    public void start() {
        Formats.verify(this);
        if (batchSize < 1) {
            throw new SetupException("batchSize must be 1 or more");
        }
        errors = new RowErrors(errorOptions);
    }

    @Override
    public void stop() {}

    @Override
    public Object unmarshal(Exchange exchange, InputStream stream) throws Exception {
        return unmarshal(exchange, (Object) stream);
    }

    @Override
    public Object unmarshal(Exchange exchange, Object body) throws Exception {
        Content content = FileBodies.of(exchange, body);
        try {
            FileBatches batches =
                    new FileBatches(exchange, errors, RowFile.open(content, this, Expected.NOTHING), batchSize);
            return whole ? batches.joined() : batches;
        } catch (RuntimeException e) {
            content.close();
            throw e;
        }
    }

    @Override
    public void marshal(Exchange exchange, Object body, OutputStream stream) throws Exception {
        Iterator<Rows> batches;
        List<String> columns;
        if (body instanceof FileBatches file) {
            batches = file;
            columns = file.file().names();
        } else {
            Rows rows = exchange.getContext().getTypeConverter().mandatoryConvertTo(Rows.class, exchange, body);
            batches = List.of(rows).iterator();
            columns = rows.columns().stream().map(Column::name).toList();
        }
        Output output = Output.of(
                "the message", Objects.requireNonNullElse(getFormat(), FileFormat.CSV), this, columns, stream);
        while (batches.hasNext()) {
            output.write(batches.next());
        }
        output.finish();
    }

    public int getBatchSize() {
        return batchSize;
    }

    /** The most rows in one batch. */
    public void setBatchSize(int batchSize) {
        this.batchSize = batchSize;
    }

    public boolean isWhole() {
        return whole;
    }

    /** Whether a file becomes one batch, in memory, so that no splitter is needed. */
    public void setWhole(boolean whole) {
        this.whole = whole;
    }

    public double getMaxRejectRatio() {
        return errorOptions.getMaxRejectRatio();
    }

    /** The file fails when more than this share of a batch's lines is malformed. */
    public void setMaxRejectRatio(double maxRejectRatio) {
        errorOptions.setMaxRejectRatio(maxRejectRatio);
    }
}
