package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Job;
import io.github.camelpipeline.routes.web.WebServer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that can serve the page. */
final class WebOptions {
    @Option(
            names = "--web",
            paramLabel = "[HOST:]PORT",
            description = "Serve /pipelines, /metrics and /health. Beyond loopback, set PIPELINE_WEB_TOKEN.")
    @Nullable
    String address;

    @Option(
            names = "--web-host",
            paramLabel = "NAME",
            description = "A further host name under which the page may be asked for.")
    List<String> hosts = new ArrayList<>();

    /** Runs a job, with the page if that is wanted. A port that cannot be had is found out before any row moves. */
    int watch(Watcher watcher, Work work, Callable<Job> starter) throws Exception {
        if (address == null) {
            return watcher.watch(work, starter);
        }
        try (WebServer server = new WebServer(address, System.getenv("PIPELINE_WEB_TOKEN"), hosts)) {
            return watcher.watch(work, () -> {
                Job job = starter.call();
                watcher.say("The page is at " + server.serve(job.context()));
                return job;
            });
        }
    }
}
