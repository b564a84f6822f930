package io.github.camelpipeline.generated;

import io.github.camelpipeline.JoiningDataSource;
import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.generated.Oracle.Damage;
import io.github.camelpipeline.generated.Step.Option;
import io.github.camelpipeline.routes.check.PipelineCheck;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;

/** One run of one plan, in a Camel of its own. */
final class Trial {
    private static final int PATIENCE_SECONDS = Integer.getInteger("routes.patience", 60);
    private static final Pattern POSITION = Pattern.compile("\"position\"\\s*:\\s*\\[\\s*\"(\\d+)\"");

    record Result(boolean finished, boolean calledExactlyOnce, Map<Damage, String> damage, String report) {}

    private final Plan plan;
    private final Databases databases;
    private final Journal journal = new Journal();
    private final CamelContext context = new DefaultCamelContext();
    /** Within {@code pipelineTransaction}, the last row of which the caller was told that it went well. */
    private volatile int acknowledged;

    Trial(Plan plan, Databases databases) {
        this.plan = plan;
        this.databases = databases;
    }

    Result run() throws Exception {
        databases.prepare(plan);
        boolean calledExactlyOnce = isCalledExactlyOnce();
        context.getShutdownStrategy().setTimeout(5);
        // On the oldest Camel, the library's beans come into the registry with its component.
        context.getComponent("pipeline");
        addRoutes(context, new Probes.Working(journal, databases));

        Throwable failure = null;
        String hang = null;
        try {
            context.start();
            feed().get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            failure = e.getCause();
        } catch (TimeoutException e) {
            hang = "the route does not end";
        }
        // On a busy machine a short timeout may fire in every attempt, which is no fault of the library.
        boolean mayHaveTimedOut = plan.any(step -> step.has(Option.SHORT_TIMEOUT))
                && journal.millisSinceLastAttemptBegan() >= PlannedRoutes.SHORT_TIMEOUT_MILLIS;
        if (hang == null && !awaitQuiet()) {
            hang = "a connection stays in use, or an exchange in flight";
        }
        context.stop();

        int checkpoint = plan.start() == Plan.Start.READER ? storedCheckpoint() : acknowledged;
        Oracle oracle = new Oracle(plan, journal, databases, calledExactlyOnce);
        Map<Damage, String> damage = oracle.judge(checkpoint);
        boolean finished = checkpoint == Plan.ROWS;
        if (hang != null) {
            damage.put(Damage.HANG, hang);
        } else if (!finished
                && (failure == null
                        || (plan.mustFinish(databases.ddlCommits()) && !mayHaveTimedOut && !mayHaveMixedUpRoutes()))) {
            damage.put(Damage.UNFINISHED, "stopped after row " + checkpoint);
        }
        String report = "%s  %s%n  checkpoint %d after %d attempts, %s%n  ended with %s%n"
                .formatted(plan, damage, checkpoint, journal.attempts(), oracle, failure);
        return new Result(finished, calledExactlyOnce, damage, report);
    }

    /** Depending on their timing, such branches make Camel fail a step, in any number of attempts. */
    private boolean mayHaveMixedUpRoutes() {
        return plan.any(step -> step.has(Option.PARALLEL) && step.has(Option.SHARE_UNIT_OF_WORK));
    }

    private void addRoutes(CamelContext camel, Probes probes) throws Exception {
        camel.getRegistry().bind("source", databases.source());
        camel.getRegistry().bind("target", databases.target());
        camel.getRegistry().bind("joined", new JoiningDataSource(databases.target()));
        camel.addRoutes(new PlannedRoutes(plan, probes));
    }

    private boolean isCalledExactlyOnce() throws Exception {
        if (plan.start() != Plan.Start.READER) {
            return false;
        }
        try (CamelContext unstarted = new DefaultCamelContext()) {
            addRoutes(unstarted, new Probes.Declared());
            return PipelineCheck.of(unstarted).withoutExtendedRules().run().stream()
                    .anyMatch(finding -> finding.rule().equals("guarantee")
                            && finding.message().startsWith("Exactly once"));
        }
    }

    private CompletableFuture<Void> feed() {
        if (plan.start() == Plan.Start.READER) {
            return ((PipelineReader) context.getRoute(PlannedRoutes.MAIN_ROUTE).getConsumer())
                    .completion()
                    .toCompletableFuture();
        }
        return CompletableFuture.runAsync(this::sendBatches, task -> new Thread(task, "caller").start());
    }

    /** Does what a reader does: it repeats a batch that failed, and gives up after some tries. */
    private void sendBatches() {
        ProducerTemplate template = context.createProducerTemplate();
        int failures = 0;
        while (acknowledged < Plan.ROWS) {
            List<Map<String, Integer>> rows = IntStream.rangeClosed(acknowledged + 1, acknowledged + Plan.BATCH_SIZE)
                    .mapToObj(row ->
                            Map.of("id", row, "refused_by", plan.badRows().getOrDefault(row, 0)))
                    .toList();
            try {
                template.sendBody(PlannedRoutes.ENTRY, rows);
                acknowledged += Plan.BATCH_SIZE;
                failures = 0;
            } catch (RuntimeException e) {
                if (++failures > plan.retries()) {
                    throw new IllegalStateException(String.valueOf(e.getCause()), e);
                }
            }
        }
    }

    /** Waits for abandoned branches, which could still write. One idle look may fall between two of their steps. */
    private boolean awaitQuiet() throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        for (int idleLooks = 0; idleLooks < 3; ) {
            if (System.nanoTime() > deadline) {
                return false;
            }
            boolean idle = context.getInflightRepository().size() == 0 && databases.connectionsInUse() == 0;
            idleLooks = idle ? idleLooks + 1 : 0;
            Thread.sleep(10);
        }
        return true;
    }

    private int storedCheckpoint() throws SQLException {
        List<String> states =
                databases.query("SELECT state FROM pipeline_checkpoint WHERE name = 'seed" + plan.seed() + "'");
        Matcher position = POSITION.matcher(String.join("", states));
        return position.find() ? Integer.parseInt(position.group(1)) : 0;
    }
}
