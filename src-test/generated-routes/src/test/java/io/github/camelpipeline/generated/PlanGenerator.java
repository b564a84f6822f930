package io.github.camelpipeline.generated;

import io.github.camelpipeline.generated.Plan.Handler;
import io.github.camelpipeline.generated.Plan.Start;
import io.github.camelpipeline.generated.Step.Kind;
import io.github.camelpipeline.generated.Step.Option;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Makes the plan for a seed. Each write has a table of its own, so a row belongs in no table twice. */
final class PlanGenerator {
    private static final int MAX_DEPTH = 3;
    private static final List<Kind> PATTERNS = List.copyOf(EnumSet.range(Kind.SPLIT, Kind.KAMELET));

    /** What goes wrong in a route. Bad rows may come on top of the last three. */
    private enum Trouble {
        BAD_ROWS,
        PASSING_FAULTS,
        LASTING_FAULTS,
        DDL
    }

    private final SplittableRandom random;
    private final Trouble trouble;
    private final Start start;
    private final Handler handler;
    private int patternsLeft;
    private int nextTable = 1;
    private int nextOther = 101;

    private PlanGenerator(long seed) {
        random = new SplittableRandom(seed);
        trouble = chance(30)
                ? Trouble.BAD_ROWS
                : chance(70) ? Trouble.PASSING_FAULTS : pick(Trouble.LASTING_FAULTS, Trouble.DDL);
        handler = chance(15) ? Handler.NONE : pick(Handler.values());
        // A handler that takes everything would also take the failure of a transaction in its own route.
        boolean ownRoute = !handler.takesAll() && chance(70);
        start = chance(80) ? Start.READER : ownRoute ? Start.TRANSACTION : Start.CALLERS_TRANSACTION;
        patternsLeft = random.nextInt(1, 6);
    }

    static Plan plan(long seed) {
        PlanGenerator generator = new PlanGenerator(seed);
        List<Step> steps = generator.branch(0);
        int redeliveries = generator.chance(35) && !nestsSlips(steps) ? generator.pick(1, 2) : 0;
        return new Plan(seed, generator.start, generator.handler, redeliveries, generator.badRows(steps), steps);
    }

    /**
     * Camel itself hangs when it redelivers to a routing slip or dynamic router that contains another: the inner one
     * removes the exchange property in which the outer one keeps its producer.
     */
    private static boolean nestsSlips(List<Step> steps) {
        Predicate<Step> isSlip = step -> step.kind() == Kind.ROUTING_SLIP || step.kind() == Kind.DYNAMIC_ROUTER;
        return Step.flatten(steps)
                .filter(isSlip)
                .flatMap(slip -> slip.branches().stream().flatMap(Step::flatten))
                .anyMatch(isSlip);
    }

    private Map<Integer, Integer> badRows(List<Step> steps) {
        List<Step> refusing = new ArrayList<>();
        // Without a handler the first bad row ends the run, so it goes where a pattern could hide its failure.
        List<Step> place = Step.flatten(steps)
                .filter(step -> handler == Handler.NONE && step.kind() == Kind.FAILOVER)
                .map(failover -> failover.branches().get(0))
                .findFirst()
                .orElse(steps);
        collectRefusing(place, refusing);
        Map<Integer, Integer> badRows = new TreeMap<>();
        boolean wanted = trouble == Trouble.BAD_ROWS || chance(handler == Handler.NONE ? 10 : 40);
        for (int left = wanted && !refusing.isEmpty() ? random.nextInt(1, 4) : 0; left > 0; left--) {
            badRows.put(anyRow(), refusing.get(random.nextInt(refusing.size())).number());
        }
        return badRows;
    }

    /** Leaves out fallbacks, which stand in for a handler and so must take any row. */
    private static void collectRefusing(List<Step> steps, List<Step> refusing) {
        for (Step step : steps) {
            if (step.kind() == Kind.WRITE || step.kind() == Kind.ROW_STEP) {
                refusing.add(step);
            }
            step.branches().stream()
                    .limit(step.kind() == Kind.CIRCUIT_BREAKER ? 1 : Long.MAX_VALUE)
                    .forEach(branch -> collectRefusing(branch, refusing));
        }
    }

    private List<Step> branch(int depth) {
        List<Step> steps = new ArrayList<>();
        maybeFault(steps, 12);
        if (chance(12)) {
            steps.add(leaf(Kind.ROW_STEP, nextOther++));
        }
        boolean nests = depth < MAX_DEPTH && patternsLeft > 0 && (depth == 0 || chance(60));
        if (nests && chance(25)) {
            steps.add(write());
        }
        steps.add(nests ? pattern(depth + 1) : write());
        maybeFault(steps, depth == 0 ? 15 : 30);
        if (chance(depth == 0 ? 50 : 15)) {
            steps.add(write());
        }
        return steps;
    }

    private Step write() {
        return leaf(chance(90) ? Kind.WRITE : chance(75) ? Kind.SQL_WRITE : Kind.TAPPED_WRITE, nextTable++);
    }

    private static Step leaf(Kind kind, int number) {
        return new Step(kind, number, Set.of(), 0, List.of());
    }

    private void maybeFault(List<Step> steps, int percent) {
        if (trouble == Trouble.BAD_ROWS || !chance(percent)) {
            return;
        }
        if (trouble == Trouble.DDL && chance(60)) {
            steps.add(leaf(Kind.DDL, nextOther++));
        }
        // Without a checkpoint, a caller cannot tell whether a commit that was cut went through.
        Kind outage = start == Start.READER ? pick(Kind.OUTAGE, Kind.CUT_CONNECTION) : Kind.OUTAGE;
        boolean always = trouble == Trouble.LASTING_FAULTS && chance(70);
        Kind kind = chance(75) ? Kind.THROW : always ? Kind.OUTAGE : outage;
        steps.add(new Step(kind, nextOther++, always ? Set.of(Option.ALWAYS) : Set.of(), anyRow(), List.of()));
    }

    private Step pattern(int depth) {
        patternsLeft--;
        Kind kind = chance(30)
                ? pick(Kind.SPLIT, Kind.SPLIT, Kind.MULTICAST, Kind.SUB_ROUTE)
                : PATTERNS.get(random.nextInt(PATTERNS.size()));
        int number = nextOther++;
        Set<Option> options = options(kind);
        int count =
                switch (kind) {
                    case MULTICAST, RECIPIENT_LIST -> pick(2, 2, 3);
                    case LOAD_BALANCE, FAILOVER, ROUTING_SLIP, DYNAMIC_ROUTER, LOOP, CHOICE -> 2;
                    default -> 1;
                };
        List<List<Step>> branches = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            branches.add(branch(depth));
        }
        boolean mayLag = options.contains(Option.PARALLEL) && trouble != Trouble.BAD_ROWS;
        if (options.contains(Option.SHORT_TIMEOUT) || (mayLag && chance(60))) {
            Step slow = new Step(Kind.SLOW, nextOther++, Set.of(), anyRow(), List.of());
            branches.get(random.nextInt(count)).add(0, slow);
        }
        if (kind == Kind.CIRCUIT_BREAKER && chance(50)) {
            branches.add(List.of(leaf(Kind.WRITE, nextTable++)));
        }
        return new Step(kind, number, options, 0, branches);
    }

    private Set<Option> options(Kind kind) {
        Set<Option> options = EnumSet.noneOf(Option.class);
        switch (kind) {
            case SPLIT -> {
                fanOut(options);
                maybe(options, 25, Option.SINGLE_ROWS);
                maybe(options, 60, pick(anyStrategy(), Option.GROUP_BODIES, Option.GATHER_ROWS, anyStrategy()));
            }
            case MULTICAST, RECIPIENT_LIST -> {
                fanOut(options);
                maybe(options, 50, anyStrategy());
            }
            case ENRICH -> {
                maybe(options, 60, anyStrategy());
                maybe(options, 25, Option.SHARE_UNIT_OF_WORK);
            }
            case DO_TRY -> {
                options.add(pick(Option.CATCH_BAD_ROWS, Option.CATCH_FAULTS));
                maybe(options, 50, pick(Option.CATCH_BAD_ROWS, Option.CATCH_FAULTS));
                maybe(options, 60, Option.KEEP_LETTERS);
            }
            case CIRCUIT_BREAKER -> {
                maybe(options, 40, anyTimeout());
                maybe(options, trouble == Trouble.BAD_ROWS ? 0 : 25, Option.OPENS_EARLY);
            }
            default -> {}
        }
        if (EnumSet.of(
                        Kind.RECIPIENT_LIST,
                        Kind.ROUTING_SLIP,
                        Kind.DYNAMIC_ROUTER,
                        Kind.TO_D,
                        Kind.ENRICH,
                        Kind.SUB_ROUTE)
                .contains(kind)) {
            maybe(options, 55, Option.NO_ERROR_HANDLER);
        }
        return options;
    }

    private void fanOut(Set<Option> options) {
        maybe(options, 50, Option.PARALLEL);
        maybe(options, 20, Option.STREAMING);
        maybe(options, 40, Option.STOP_ON_EXCEPTION);
        maybe(options, 20, Option.SHARE_UNIT_OF_WORK);
        maybe(options, options.contains(Option.PARALLEL) ? 40 : 0, anyTimeout());
    }

    private Option anyStrategy() {
        return pick(Option.USE_LATEST, Option.USE_ORIGINAL, Option.DROP_EXCEPTIONS, Option.DROP_EXCEPTIONS);
    }

    private Option anyTimeout() {
        return trouble != Trouble.BAD_ROWS && chance(80) ? Option.SHORT_TIMEOUT : Option.LONG_TIMEOUT;
    }

    private int anyRow() {
        return random.nextInt(1, Plan.ROWS + 1);
    }

    private void maybe(Set<Option> options, int percent, Option option) {
        if (chance(percent)) {
            options.add(option);
        }
    }

    private boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
