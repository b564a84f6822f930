package io.github.camelpipeline.routes.internal.letters;

import io.github.camelpipeline.DeadLetterEndpoint;
import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.options.Recovery;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Channel;
import org.apache.camel.Exchange;
import org.apache.camel.Navigate;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.processor.MulticastProcessor;
import org.apache.camel.processor.Pipeline;
import org.apache.camel.spi.IdAware;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends dead letters down their running route again, from the step in which they failed. */
public final class ReplayIntoRoute {
    private static final Logger LOG = LoggerFactory.getLogger(ReplayIntoRoute.class);

    private final CamelContext context;
    private final List<Flow> flows;
    private final List<Processor> rest = new ArrayList<>();
    /** Whether the failed step is inside a split or multicast. The steps after that one have had the row already. */
    private boolean insideMulticast;

    private String prefix = "";

    public ReplayIntoRoute(CamelContext context, List<Flow> flows) {
        this.context = context;
        this.flows = flows;
    }

    /** Replays letters that all failed in the same step, and waits for the end. */
    public void replay(DeadLetterEndpoint queue, List<DeadLetter> letters) throws Exception {
        DeadLetter first = letters.get(0);
        Flow flow = flows.stream()
                .filter(each -> each.id().equals(first.routeId()))
                .findFirst()
                .orElseThrow(() -> refusal("their route " + first.routeId() + " is not here"));
        Route route = context.getRoute(flow.id());
        prefix = Objects.toString(route.getNodePrefixId(), "");
        List<Step> alike = flow.all()
                .filter(step -> step.isAt(address -> worksOn(address, first.target())))
                .toList();
        // Generated step ids change when routes are edited, so the id decides only between steps for one target.
        Step failed = alike.stream()
                .filter(step -> alike.size() == 1 || step.id().equals(first.step()))
                .findFirst()
                .orElseThrow(() -> refusal("the route has no step for " + first.target()));
        if (context.getRouteController().getRouteStatus(flow.id()).isStopped()
                || !find(route.navigate(), failed.id())) {
            throw refusal("their route is stopped");
        }
        Set<String> ids = rest.stream().map(this::idOf).collect(Collectors.toSet());
        if (flow.all()
                        .filter(step -> ids.contains(step.id()))
                        .flatMap(Step::all)
                        .noneMatch(this::keepsRows)
                || (flow.source().isCall() && !failed.isAt(Address::isTable) && callersGoOn(flow))) {
            throw refusal("the steps that they have yet to pass are in another route");
        }
        run(
                queue,
                letters.stream().map(DeadLetter::id).collect(Collectors.toSet()),
                PluginHelper.getInternalProcessorFactory(context)
                        .addUnitOfWorkProcessorAdvice(context, this::passRest, route));
    }

    private void passRest(Exchange exchange) throws Exception {
        for (Processor step : rest) {
            if (org.apache.camel.processor.PipelineHelper.continueProcessing(exchange, "so the replay ends", LOG)) {
                step.process(exchange);
                ExchangeHelper.prepareOutToIn(exchange);
            }
        }
    }

    private static boolean worksOn(Address address, String target) {
        return address.isRowStep()
                ? address.path().equals(target)
                : address.isTable()
                        && ("." + target)
                                .toLowerCase(Locale.ROOT)
                                .endsWith("."
                                        + String.join(".", Names.split(address.path(), '.'))
                                                .toLowerCase(Locale.ROOT));
    }

    private boolean keepsRows(Step step) {
        return (step.isSink() && !step.isAt(address -> address.scheme().equals("log")))
                || Flow.calledBy(step, flows).stream()
                        .flatMap(called -> called.withCalled(flows, Flow::all).stream())
                        .flatMap(Flow::all)
                        .anyMatch(Step::isSink);
    }

    private boolean callersGoOn(Flow called) {
        return flows.stream().anyMatch(flow -> flow.all()
                .dropWhile(step -> Flow.calledBy(step, List.of(called)).isEmpty())
                .skip(1)
                .anyMatch(this::keepsRows));
    }

    /** Without the prefix that processors have in a route from a template. */
    private String idOf(Processor processor) {
        String id = processor instanceof Channel channel && channel.getNextProcessor() instanceof IdAware next
                ? Objects.toString(next.getId(), "")
                : "";
        return id.startsWith(prefix) ? id.substring(prefix.length()) : id;
    }

    /** Collects the step with this id, and what follows it. */
    private boolean find(@Nullable Object node, String id) {
        if (node instanceof Processor processor && idOf(processor).equals(id)) {
            return rest.add(processor);
        }
        List<?> next = node instanceof Navigate<?> navigate && navigate.hasNext() ? navigate.next() : List.of();
        for (int place = 0; place < next.size(); place++) {
            if (find(next.get(place), id)) {
                insideMulticast |= node instanceof MulticastProcessor;
                if (node instanceof Pipeline && !insideMulticast) {
                    next.subList(place + 1, next.size()).forEach(later -> rest.add((Processor) later));
                }
                return true;
            }
        }
        return false;
    }

    @SuppressWarnings("UnnecessaryMethodReference")
    private void run(DeadLetterEndpoint queue, Set<String> ids, Processor steps) throws Exception {
        DeadLetterEndpoint source = WaitingLetters.of(queue)
                .replayEndpoint(queue.getComponent(), queue.getName(), letter -> ids.contains(letter.id()));
        source.getRecoveryOptions().setOutageRetries(0);
        source.getRecoveryOptions().setOnOutage(Recovery.FAIL);
        // Only the consumer is stopped afterwards. The steps belong to the route, which goes on running.
        org.apache.camel.Consumer consumer = source.createConsumer(steps::process);
        try {
            ServiceHelper.startService(consumer);
            ((PipelineReader) consumer).completion().toCompletableFuture().get();
        } finally {
            ServiceHelper.stopAndShutdownService(consumer);
        }
    }

    private static SetupException refusal(String reason) {
        return new SetupException("These dead letters cannot be replayed from here, because " + reason
                + ": replay them with a route from pipeline-dead-letter:");
    }
}
