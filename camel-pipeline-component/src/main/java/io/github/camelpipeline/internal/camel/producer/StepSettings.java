package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.options.ErrorOptions;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;

/**
 * What a step's producer takes from its endpoint.
 *
 * @param databases those whose errors the step knows, once it is compiled
 * @param callsOut whether a user's function that fails on input or output has met an outage, and not a bad row
 */
public record StepSettings(
        String name,
        ErrorOptions errors,
        StepCompiler compiler,
        Supplier<List<Database>> databases,
        boolean callsOut,
        boolean timeoutIsBadRow) {
    /** Checks the step's options as its route starts. */
    @FunctionalInterface
    public interface StepCompiler {
        CompiledStep compile(Supplier<ExecutorService> threads) throws Exception;
    }
}
