package io.github.camelpipeline.internal.camel.consumer;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.camel.observe.Trail;
import io.github.camelpipeline.rows.Rows;
import java.time.Instant;
import java.util.Map;
import org.apache.camel.Exchange;

/** Puts a batch on an exchange. */
final class BatchExchanges {
    private BatchExchanges() {}

    static void fill(Exchange exchange, String sourceName, Rows rows, Map<String, Object> properties) {
        exchange.getMessage().setBody(rows);
        exchange.getMessage().setHeader(PipelineConstants.TABLE, sourceName);
        exchange.getMessage().setHeader(PipelineConstants.ROW_COUNT, rows.size());
        properties.forEach(exchange::setProperty);
        if (properties.containsKey(Source.PARTITION)) {
            exchange.getMessage().setHeader(PipelineConstants.PARTITION, properties.get(Source.PARTITION));
        }
        if (properties.get(Source.WATERMARK) instanceof Instant time) {
            exchange.getMessage().setHeader(Source.WATERMARK, time);
        }
        Trail.start(exchange);
    }
}
