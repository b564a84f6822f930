package io.github.camelpipeline.openfga;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.RowsProducer;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.FirstLoad;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.openfga.internal.server.Store;
import io.github.camelpipeline.openfga.internal.write.Removal;
import io.github.camelpipeline.openfga.internal.write.TupleWriter;
import io.github.camelpipeline.rows.Rows;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Writes or deletes each row's tuple, and runs the hooks that wait for the reader. */
final class OpenFgaProducer extends RowsProducer {
    private final OpenFgaEndpoint endpoint;
    private final SinkOptions options;
    private @Nullable TupleWriter writer;
    private @Nullable Removal removal;

    OpenFgaProducer(OpenFgaEndpoint endpoint) {
        super(endpoint, endpoint.getStore(), endpoint.getErrorOptions());
        this.endpoint = endpoint;
        this.options = endpoint.getSinkOptions();
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        Store store = new Store(endpoint.getStore(), endpoint.getServerOptions());

        writer = new TupleWriter(store, options, this::threads);
        removal = options.getRemoveOthersIn() == null
                ? null
                : new Removal(store, writer, OpenFgaEndpoint.names(options.getRemoveOthersIn()));
    }

    @Override
    protected RowStep step(Exchange exchange, @Nullable BatchScope scope) {
        FirstLoad first = exchange.getProperty(FirstLoad.PROPERTY, FirstLoad.class);
        boolean left = scope == null
                || scope.isFinished()
                || String.valueOf(exchange.getFromEndpoint()).matches("(seda|disruptor).*");
        if (removal != null && (left || !(exchange.getProperty(Source.WATERMARK) instanceof String))) {
            Optional.ofNullable(first).ifPresent(FirstLoad::spoil);
            throw new SetupException(
                    "removeOthersIn needs a route that starts at a pipeline: reader and stays in its batch, to know when the load is whole");
        }
        // All steps for one store share what was loaded, and so do the producers before and after a restart.
        Load load = first == null ? null : first.ending(endpoint.getStore(), Load.class, Load::new);
        if (load != null) {
            load.steps.put(endpoint.getEndpointUri(), this);
        }
        return (rows, tolerated) ->
                new RowStep.Outcome(rows, requireNonNull(writer).write(rows, (tuple, present) -> {
                    if (load != null && removal != null && removal.covers(tuple)) {
                        load.note(tuple, present);
                    }
                }));
    }

    @Override
    protected void passed(Exchange exchange, @Nullable BatchScope scope, Rows rows) {
        reportWritten(exchange, rows.size());
        BiConsumer<String, String> hook = options.getOnWatermark();
        String position = Objects.toString(exchange.getProperty(Source.WATERMARK), "");
        if (hook != null && !position.isEmpty()) {
            Object partition = exchange.getProperty(Source.PARTITION);
            String source = exchange.getMessage().getHeader(PipelineConstants.TABLE, "", String.class)
                    + (partition == null ? "" : "/" + partition);
            BatchScope.onceCommitted(scope, () -> hook.accept(source, position));
        }
    }

    /** What a first load has had. */
    private static final class Load implements FirstLoad.Ending {
        private final Map<String, OpenFgaProducer> steps = new ConcurrentHashMap<>();
        private final Set<Tuple> loaded = ConcurrentHashMap.newKeySet();

        void note(Tuple tuple, boolean present) {
            if (present) {
                loaded.add(tuple);
            } else {
                loaded.remove(tuple);
            }
        }

        @Override
        public void run() throws InterruptedException {
            for (OpenFgaProducer step : steps.values()) {
                if (step.removal != null) {
                    step.removal.removeAllBut(loaded);
                }
            }
            for (OpenFgaProducer step : List.copyOf(steps.values())) {
                Optional.ofNullable(step.options.getOnInitialDataSent()).ifPresent(Runnable::run);
                steps.remove(step.endpoint.getEndpointUri());
            }
        }
    }
}
