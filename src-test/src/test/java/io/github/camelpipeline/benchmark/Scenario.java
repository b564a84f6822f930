package io.github.camelpipeline.benchmark;

/** One measurement, which prints its results. {@link Benchmark} lists them by name. */
interface Scenario {
    void run(Settings settings, SharedServers servers) throws Exception;
}
