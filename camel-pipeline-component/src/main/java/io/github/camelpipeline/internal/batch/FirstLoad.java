package io.github.camelpipeline.internal.batch;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** A reader's first pass, if it began with nothing delivered. Steps may wait here for it to end with every batch seen. */
public final class FirstLoad {
    /** The exchange property that holds it, on the batches of that pass. */
    public static final String PROPERTY = "CamelPipelineFirstLoad";

    /** What a step does when the load has succeeded. After a failure it is asked again. */
    @FunctionalInterface
    public interface Ending {
        void run() throws Exception;
    }

    private final Map<Object, Ending> endings = new ConcurrentHashMap<>();
    private volatile boolean spoiled;

    /** The ending under a key that outlasts a restart of the route. It is made on the first call. */
    public <T extends Ending> T ending(Object step, Class<T> type, Supplier<T> first) {
        return type.cast(endings.computeIfAbsent(step, unused -> first.get()));
    }

    /** Notes that the steps have missed a batch. */
    public void spoil() {
        spoiled = true;
    }

    public void end() throws Exception {
        if (spoiled && !endings.isEmpty()) {
            LoggerFactory.getLogger(FirstLoad.class)
                    .warn(
                            "An error handler or another reader took a batch of the first load, so what waits for its end is not done: reset the checkpoint to load again");
            return;
        }
        for (Object step : List.copyOf(endings.keySet())) {
            Objects.requireNonNull(endings.get(step)).run();
            endings.remove(step);
        }
    }
}
