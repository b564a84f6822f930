package io.github.camelpipeline.generated;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One step of a generated route, with the steps that it contains.
 *
 * @param number unique in the route. A write goes to the table of this number
 * @param row the id of the row whose arrival sets off a fault; 0 for other steps
 */
record Step(Kind kind, int number, Set<Option> options, int row, List<List<Step>> branches) {
    enum Kind {
        WRITE,
        SQL_WRITE,
        /** A write behind a {@code wireTap}, which leaves the promise. */
        TAPPED_WRITE,
        ROW_STEP,
        THROW,
        OUTAGE,
        CUT_CONNECTION,
        SLOW,
        DDL,
        SPLIT,
        MULTICAST,
        RECIPIENT_LIST,
        LOAD_BALANCE,
        FAILOVER,
        ROUTING_SLIP,
        DYNAMIC_ROUTER,
        TO_D,
        ENRICH,
        LOOP,
        CHOICE,
        DO_TRY,
        /** Its second branch, if it has one, is the fallback. */
        CIRCUIT_BREAKER,
        THREADS,
        SUB_ROUTE,
        KAMELET
    }

    enum Option {
        ALWAYS,
        PARALLEL,
        STREAMING,
        STOP_ON_EXCEPTION,
        SHARE_UNIT_OF_WORK,
        SHORT_TIMEOUT,
        LONG_TIMEOUT,
        SINGLE_ROWS,
        USE_LATEST,
        USE_ORIGINAL,
        DROP_EXCEPTIONS,
        GROUP_BODIES,
        GATHER_ROWS,
        NO_ERROR_HANDLER,
        CATCH_BAD_ROWS,
        CATCH_FAULTS,
        KEEP_LETTERS,
        OPENS_EARLY
    }

    boolean has(Option option) {
        return options.contains(option);
    }

    boolean writes() {
        return kind == Kind.WRITE || kind == Kind.SQL_WRITE || kind == Kind.TAPPED_WRITE;
    }

    /** These steps and all that they contain. */
    static Stream<Step> flatten(List<Step> steps) {
        return steps.stream()
                .flatMap(step ->
                        Stream.concat(Stream.of(step), step.branches.stream().flatMap(Step::flatten)));
    }

    void print(StringBuilder text, String indent) {
        text.append(indent).append(kind).append(' ').append(number);
        text.append(options.isEmpty() ? "" : " " + options);
        text.append(row == 0 ? "" : " at row " + row).append('\n');
        for (List<Step> branch : branches) {
            for (Step step : branch) {
                StringBuilder lines = new StringBuilder();
                step.print(lines, indent + "    ");
                if (step.equals(branch.get(0))) {
                    lines.setCharAt(indent.length() + 2, '-');
                }
                text.append(lines);
            }
        }
    }
}
