package io.github.camelpipeline.benchmark;

/** One measurement. It starts the servers it needs and prints its results. {@link Benchmark} lists them by name. */
interface Scenario {
    void run(Settings settings) throws Exception;
}
