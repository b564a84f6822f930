package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.internal.write.Counts;
import io.github.camelpipeline.rows.Rows;
import java.util.ArrayList;
import java.util.List;
import org.apache.camel.Message;

/** What came of an exchange's rows in a writer. */
final class WriteResult {
    /** The rows that go on. Those of a file are not kept. */
    final List<Rows> batches = new ArrayList<>();

    Counts counts = Counts.NONE;
    List<String> generated = List.of();

    int rejected;
    int cuts;
    int rounded;
    boolean changed;

    /** Puts the rows into the message, if they are no longer those that came. */
    void replaceBody(Message message, WriterBody body) {
        if (changed || !generated.isEmpty()) {
            Rows rows = batches.size() == 1
                    ? batches.get(0)
                    : Rows.of(batches.stream().flatMap(List::stream).toList());
            if (!body.fillBeans(rows, generated) || changed) {
                message.setBody(rows);
            }
        }
    }

    void setHeaders(Message message) {
        message.setHeader(PipelineConstants.INSERTED, counts.inserted());
        message.setHeader(PipelineConstants.UPDATED, counts.updated());
        message.setHeader(PipelineConstants.DELETED, counts.deleted());
        message.setHeader(PipelineConstants.REJECTED, rejected);
        message.setHeader(
                PipelineConstants.TRUNCATED, cuts + message.getHeader(PipelineConstants.TRUNCATED, 0, Integer.class));
    }
}
