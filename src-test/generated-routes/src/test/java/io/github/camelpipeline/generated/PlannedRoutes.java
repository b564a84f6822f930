package io.github.camelpipeline.generated;

import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.generated.Journal.Fault;
import io.github.camelpipeline.generated.Step.Kind;
import io.github.camelpipeline.generated.Step.Option;
import io.github.camelpipeline.rows.Rows;
import java.util.List;
import org.apache.camel.AggregationStrategy;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.builder.AggregationStrategies;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.builder.ValueBuilder;
import org.apache.camel.model.ChoiceDefinition;
import org.apache.camel.model.CircuitBreakerDefinition;
import org.apache.camel.model.EnrichDefinition;
import org.apache.camel.model.MulticastDefinition;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RecipientListDefinition;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.SplitDefinition;
import org.apache.camel.model.TryDefinition;
import org.apache.camel.support.ExpressionAdapter;

/** Writes a plan in Camel's Java DSL, as a user would. */
final class PlannedRoutes extends RouteBuilder {
    static final String MAIN_ROUTE = "main";
    static final String ENTRY = "direct:entry";
    static final int SHORT_TIMEOUT_MILLIS = 150;
    private static final int LONG_TIMEOUT_MILLIS = 600_000;
    private static final String LETTERS =
            "pipeline-dead-letter:letters?dataSource=#target&table=letters&column.id=row.id&column.problem=error.type";

    private final Plan plan;
    private final Probes probes;

    PlannedRoutes(Plan plan, Probes probes) {
        this.plan = plan;
        this.probes = probes;
    }

    @Override
    public void configure() {
        addErrorHandler();
        ProcessorDefinition<?> main =
                switch (plan.start()) {
                    case READER -> from(reader()).routeId(MAIN_ROUTE);
                    case TRANSACTION -> from(ENTRY).policy("pipelineTransaction");
                    case CALLERS_TRANSACTION -> {
                        from(ENTRY)
                                .errorHandler(noErrorHandler())
                                .policy("pipelineTransaction")
                                .to("direct:main");
                        yield from("direct:main");
                    }
                };
        probes.beginAttempt(main);
        addAll(main, plan.steps());
    }

    private String reader() {
        return "pipeline:source?dataSource=#source&incrementalColumn=id&settleDelay=0&batchSize=" + Plan.BATCH_SIZE
                + "&connections=" + (plan.seed() % 3 == 0 ? 3 : 1)
                + "&checkpointDataSource=#target&checkpointName=seed" + plan.seed()
                + "&onFailure=restart&maxRestarts=0&outageDelay=1&outageMaxDelay=1&outageRetries=" + plan.retries();
    }

    private void addErrorHandler() {
        errorHandler((plan.handler() == Plan.Handler.DEAD_LETTER_CHANNEL
                        ? probes.noteTaken(deadLetterChannel(LETTERS))
                        : defaultErrorHandler())
                .maximumRedeliveries(plan.redeliveries())
                .redeliveryDelay(0));
        switch (plan.handler()) {
            case LETTERS_FOR_BAD_ROWS, LETTERS_FOR_ALL -> addHandlerSteps(clause().handled(true), true);
            case SKIP_BAD_ROWS, SKIP_ALL -> noteSkippedRows(clause().handled(true));
            case CONTINUE_BAD_ROWS -> noteSkippedRows(clause().continued(true));
            default -> {}
        }
    }

    private OnExceptionDefinition clause() {
        Class<? extends Exception> type = plan.handler().takesAll() ? Exception.class : RowException.class;
        return onException(type).maximumRedeliveries(plan.redeliveries()).redeliveryDelay(0);
    }

    /** Camel treats a clause without steps differently. Without redeliveries, each exception that occurs is taken. */
    private void noteSkippedRows(OnExceptionDefinition clause) {
        if (plan.redeliveries() == 0) {
            probes.noteTakenWithoutStep(clause);
        } else {
            addHandlerSteps(clause, false);
        }
    }

    private void addHandlerSteps(ProcessorDefinition<?> handler, boolean keepsLetters) {
        probes.noteTaken(handler, keepsLetters);
        if (keepsLetters) {
            handler.to(LETTERS);
        }
    }

    private void addAll(ProcessorDefinition<?> parent, List<Step> steps) {
        steps.forEach(step -> add(parent, step));
    }

    private void add(ProcessorDefinition<?> parent, Step step) {
        switch (step.kind()) {
            case WRITE -> parent.to(writer(step));
            case SQL_WRITE ->
                parent.convertBodyTo(Rows.class)
                        .to("sql:INSERT INTO t" + step.number() + " (id) VALUES (:#id)?batch=true&dataSource=#joined");
            case TAPPED_WRITE -> {
                from("direct:tap" + step.number())
                        .errorHandler(noErrorHandler())
                        .to(writer(step));
                parent.wireTap("direct:tap" + step.number());
            }
            case ROW_STEP ->
                parent.to(
                        "pipeline-transform:step" + step.number() + "?require=${body[refused_by]} != " + step.number());
            case THROW, OUTAGE, CUT_CONNECTION, SLOW -> probes.fault(parent, step);
            case DDL -> parent.to("sql:TRUNCATE TABLE scratch?dataSource=#joined&noop=true");
            case SPLIT -> addSplit(parent, step);
            case MULTICAST -> addMulticast(parent, step);
            case RECIPIENT_LIST -> addRecipientList(parent, step);
            case LOAD_BALANCE -> addBranches(parent.loadBalance().roundRobin(), step);
            case FAILOVER -> addBranches(parent.loadBalance().failover(), step);
            case ROUTING_SLIP -> parent.routingSlip(constant(String.join(",", endpoints(step))));
            case DYNAMIC_ROUTER -> parent.dynamicRouter(oneAfterAnother(step));
            case TO_D -> addDynamicSend(parent, step);
            case ENRICH -> addEnrich(parent, step);
            case LOOP -> addChoice(parent.loop(2), exchangeProperty(Exchange.LOOP_INDEX), step);
            case CHOICE -> addChoice(parent, header(Journal.BATCH_HEADER), step);
            case DO_TRY -> addTry(parent.doTry(), step);
            case CIRCUIT_BREAKER -> addCircuitBreaker(parent.circuitBreaker(), step);
            case THREADS -> addAll(parent.threads(2), step.branches().get(0));
            case SUB_ROUTE -> parent.to(subRoute(step, 0));
            case KAMELET -> {
                String name = "template" + step.number();
                addAll(
                        routeTemplate(name).from("kamelet:source"),
                        step.branches().get(0));
                parent.to("kamelet:" + name);
            }
        }
    }

    private static String writer(Step step) {
        return "pipeline:t" + step.number() + "?dataSource=#target";
    }

    private void addSplit(ProcessorDefinition<?> parent, Step step) {
        // These strategies leave one part or a list of parts as the body, so the route puts the rows back.
        // With shareUnitOfWork, Camel's useOriginal does so too once a part has been redelivered.
        boolean losesBody = step.has(Option.USE_LATEST)
                || step.has(Option.DROP_EXCEPTIONS)
                || step.has(Option.GROUP_BODIES)
                || (step.has(Option.USE_ORIGINAL) && step.has(Option.SHARE_UNIT_OF_WORK));
        if (losesBody) {
            parent.setProperty("rows" + step.number(), body());
        }
        SplitDefinition split = parent.split(step.has(Option.SINGLE_ROWS) ? bodyAs(Rows.class) : RowBatches.of(2));
        split.setParallelProcessing(flag(step, Option.PARALLEL));
        split.setStreaming(flag(step, Option.STREAMING));
        split.setStopOnException(flag(step, Option.STOP_ON_EXCEPTION));
        split.setShareUnitOfWork(flag(step, Option.SHARE_UNIT_OF_WORK));
        split.setTimeout(timeout(step));
        split.aggregationStrategy(strategy(step));
        addAll(split, step.branches().get(0));
        if (losesBody) {
            parent.setBody(exchangeProperty("rows" + step.number()));
        }
    }

    private void addMulticast(ProcessorDefinition<?> parent, Step step) {
        MulticastDefinition multicast = parent.multicast();
        multicast.setParallelProcessing(flag(step, Option.PARALLEL));
        multicast.setStreaming(flag(step, Option.STREAMING));
        multicast.setStopOnException(flag(step, Option.STOP_ON_EXCEPTION));
        multicast.setShareUnitOfWork(flag(step, Option.SHARE_UNIT_OF_WORK));
        multicast.setTimeout(timeout(step));
        multicast.aggregationStrategy(strategy(step));
        addBranches(multicast, step);
    }

    private void addRecipientList(ProcessorDefinition<?> parent, Step step) {
        RecipientListDefinition<?> list = parent.recipientList(constant(String.join(",", endpoints(step))));
        list.setParallelProcessing(flag(step, Option.PARALLEL));
        list.setStreaming(flag(step, Option.STREAMING));
        list.setStopOnException(flag(step, Option.STOP_ON_EXCEPTION));
        list.setShareUnitOfWork(flag(step, Option.SHARE_UNIT_OF_WORK));
        list.setTimeout(timeout(step));
        list.aggregationStrategy(strategy(step));
    }

    private void addDynamicSend(ProcessorDefinition<?> parent, Step step) {
        String uri = endpoints(step).get(0);
        if (step.number() % 2 == 0) {
            parent.toD(uri);
        } else {
            parent.setHeader("next", constant(uri)).toD("${header.next}");
        }
    }

    private void addEnrich(ProcessorDefinition<?> parent, Step step) {
        EnrichDefinition enrich = parent.enrich().constant(endpoints(step).get(0));
        enrich.setAggregateOnException(flag(step, Option.DROP_EXCEPTIONS));
        enrich.setShareUnitOfWork(flag(step, Option.SHARE_UNIT_OF_WORK));
        enrich.aggregationStrategy(strategy(step));
    }

    private void addChoice(ProcessorDefinition<?> parent, ValueBuilder branchNumber, Step step) {
        ChoiceDefinition choice = parent.choice();
        choice.when(branchNumber.isEqualTo(0));
        addBranch(choice, step.branches().get(0));
        choice.otherwise();
        addBranch(choice, step.branches().get(1));
    }

    private void addTry(TryDefinition attempt, Step step) {
        addAll(attempt, step.branches().get(0));
        Class<? extends Exception> type = step.has(Option.CATCH_BAD_ROWS) ? RowException.class : Fault.class;
        attempt.doCatch(step.has(Option.CATCH_BAD_ROWS) && step.has(Option.CATCH_FAULTS) ? Exception.class : type);
        addHandlerSteps(attempt, step.has(Option.KEEP_LETTERS));
    }

    private void addCircuitBreaker(CircuitBreakerDefinition breaker, Step step) {
        if (timeout(step) != null) {
            breaker.resilience4jConfiguration().timeoutEnabled(true).setTimeoutDuration(timeout(step));
        }
        if (step.has(Option.OPENS_EARLY)) {
            breaker.resilience4jConfiguration().slidingWindowSize(1).minimumNumberOfCalls(1);
        }
        addAll(breaker, step.branches().get(0));
        if (step.branches().size() > 1) {
            ProcessorDefinition<?> fallback = breaker.onFallback();
            addHandlerSteps(fallback, false);
            addAll(fallback, step.branches().get(1));
        }
    }

    private void addBranches(ProcessorDefinition<?> parent, Step step) {
        step.branches().forEach(branch -> addBranch(parent, branch));
    }

    private void addBranch(ProcessorDefinition<?> parent, List<Step> branch) {
        addAll(isOneWrite(branch) ? parent : parent.pipeline(), branch);
    }

    private static boolean isOneWrite(List<Step> branch) {
        return branch.size() == 1 && branch.get(0).kind() == Kind.WRITE;
    }

    /** For each branch, the writer itself if that is all, and else a route. */
    private List<String> endpoints(Step step) {
        return step.branches().stream()
                .map(branch -> isOneWrite(branch)
                        ? writer(branch.get(0))
                        : subRoute(step, step.branches().indexOf(branch)))
                .toList();
    }

    private String subRoute(Step step, int branch) {
        String uri = "direct:step" + step.number() + "-" + branch;
        RouteDefinition route = from(uri);
        if (step.has(Option.NO_ERROR_HANDLER)) {
            route.errorHandler(noErrorHandler());
        }
        addAll(route, step.branches().get(branch));
        return uri;
    }

    /** Counts in a header, since a redelivery puts headers back and leaves properties as they are. */
    private Expression oneAfterAnother(Step step) {
        List<String> endpoints = endpoints(step);
        String header = "hops" + step.number();
        return new ExpressionAdapter() {
            @Override
            public Object evaluate(Exchange exchange) {
                int hops = exchange.getMessage().getHeader(header, 0, Integer.class);
                exchange.getMessage().setHeader(header, hops + 1);
                return hops < endpoints.size() ? endpoints.get(hops) : null;
            }
        };
    }

    private static String flag(Step step, Option option) {
        return step.has(option) ? "true" : null;
    }

    private static String timeout(Step step) {
        if (step.has(Option.SHORT_TIMEOUT)) {
            return String.valueOf(SHORT_TIMEOUT_MILLIS);
        }
        return step.has(Option.LONG_TIMEOUT) ? String.valueOf(LONG_TIMEOUT_MILLIS) : null;
    }

    /** Null for the pattern's default. */
    private static AggregationStrategy strategy(Step step) {
        if (step.has(Option.DROP_EXCEPTIONS)) {
            return (earlier, next) -> {
                next.setException(null);
                return earlier == null ? next : earlier;
            };
        }
        if (step.has(Option.GATHER_ROWS)) {
            return new RowBatches();
        }
        if (step.has(Option.GROUP_BODIES)) {
            return AggregationStrategies.groupedBody();
        }
        if (step.has(Option.USE_ORIGINAL)) {
            return AggregationStrategies.useOriginal();
        }
        return step.has(Option.USE_LATEST) ? AggregationStrategies.useLatest() : null;
    }
}
