package io.github.camelpipeline;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.rows.Rows;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** Writes each exchange's rows, all or nothing. */
final class PipelineProducer extends DefaultProducer {
    private final PipelineEndpoint endpoint;
    private TableWriter.@Nullable Setup setup;
    private @Nullable TableWriter writer;

    PipelineProducer(PipelineEndpoint endpoint) {
        super(endpoint);
        this.endpoint = endpoint;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        setup = endpoint.writerSetup();
        writer = new TableWriter(setup);
    }

    @Override
    public void process(Exchange exchange) throws Exception {
        Rows rows = exchange.getMessage().getMandatoryBody(Rows.class);
        try (BatchScope scope =
                BatchScope.enter(Scopes.of(exchange), requireNonNull(setup).database())) {
            requireNonNull(writer).write(rows, scope);
            scope.commit();
        }
        exchange.getMessage().setHeader(PipelineConstants.INSERTED, rows.size());
    }
}
