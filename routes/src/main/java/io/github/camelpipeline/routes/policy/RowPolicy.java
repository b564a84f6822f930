package io.github.camelpipeline.routes.policy;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.Row;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteConfigurationBuilder;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.RouteConfigurationDefinition;
import org.jspecify.annotations.Nullable;

/**
 * Rules for bad rows, of which the first that matches applies. A policy is immutable: each method returns a new one.
 *
 * <pre>{@code
 * context.addRoutesConfigurations(RowPolicy.rules()
 *         .on(SQLIntegrityConstraintViolationException.class).retry(3)
 *         .when(bad -> "note".equals(bad.getColumn())).skip()
 *         .otherwise(Decision.deadLetter("pipeline-dead-letter:orders?dataSource=#warehouse"))
 *         .forContext());
 * }</pre>
 */
public final class RowPolicy {
    /** Without a decision of its own, a rule ends in the policy's. */
    private record Rule(Predicate<RowException> test, int retries, BackOff backOff, @Nullable Decision decision) {}

    private final List<Rule> rules;
    private final Decision last;
    private final @Nullable String step;

    private RowPolicy(List<Rule> rules, Decision last, @Nullable String step) {
        this.rules = rules;
        this.last = last;
        this.step = step;
    }

    /** A policy with no rules yet, which fails on any bad row. */
    public static RowPolicy rules() {
        return new RowPolicy(List.of(), Decision.fail(), null);
    }

    /** Retries every bad row, and then fails, unless {@link #otherwise} says something else. */
    public static RowPolicy retryAlways(int retries, BackOff backOff) {
        return rules().when(bad -> true).retry(retries, backOff);
    }

    /** Drops every bad row. */
    public static RowPolicy skipAlways() {
        return rules().otherwise(Decision.skip());
    }

    /** Sends every bad row to this endpoint. */
    public static RowPolicy deadLetterAlways(String uri) {
        return rules().otherwise(Decision.deadLetter(uri));
    }

    /** Begins a rule for rows whose {@link RowException}, or any of its causes, is of this type or a subtype. */
    public Match on(Class<? extends Throwable> type) {
        return when(bad -> Stream.<Throwable>iterate(bad, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> type.isInstance(cause) || type.isAssignableFrom(standardType(cause))));
    }

    /** The class that JDBC assigns to an SQL state. Many drivers ignore it, and the writer keeps only the state. */
    private static Class<?> standardType(Throwable cause) {
        String state = cause instanceof SQLException error ? String.valueOf(error.getSQLState()) : "";
        if (state.startsWith("22")) {
            return SQLDataException.class;
        }
        return state.startsWith("23") ? SQLIntegrityConstraintViolationException.class : cause.getClass();
    }

    /** Begins a rule for rows that pass a test. It may be asked several times about one failure. */
    public Match when(Predicate<RowException> test) {
        return new Match(test);
    }

    /** The decision for rows that match no rule, or have used up their retries. By default, fail. */
    public RowPolicy otherwise(Decision decision) {
        return new RowPolicy(rules, decision, step);
    }

    /** Limits the policy to the step with this id. */
    public RowPolicy atStep(String id) {
        return new RowPolicy(rules, last, id);
    }

    /** The configuration for all routes that name none. Add it before the routes. */
    public RouteConfigurationBuilder forContext() {
        return configuration(null);
    }

    /** The configuration for the routes that have this {@code routeConfigurationId}. Add it before the routes. */
    public RouteConfigurationBuilder forRoutes(String configurationId) {
        return configuration(configurationId);
    }

    private RouteConfigurationBuilder configuration(@Nullable String id) {
        return new RouteConfigurationBuilder() {
            @Override
            public void configuration() {
                addClauses(id == null ? routeConfiguration() : routeConfiguration(id));
            }
        };
    }

    /** Camel would pick the closest type, so all clauses have the same type, and conditions that exclude each other. */
    private void addClauses(RouteConfigurationDefinition configuration) {
        List<Rule> all = with(new Rule(bad -> true, 0, BackOff.none(), last)).rules;
        for (int place = 0; place < all.size(); place++) {
            int own = place;
            Rule rule = all.get(place);
            OnExceptionDefinition clause = configuration
                    .onException(RowException.class)
                    .onWhen(exchange -> firstMatch(all, exchange) == own)
                    .maximumRedeliveries(rule.retries());
            rule.backOff().applyTo(clause);
            Objects.requireNonNullElse(rule.decision(), last).applyTo(clause);
        }
    }

    private int firstMatch(List<Rule> all, Exchange exchange) {
        // A bad row can also fail its whole batch, as within a circuit breaker; to skip that would lose good rows.
        if (!(exchange.getException() instanceof RowException bad)
                || !(exchange.getMessage().getBody() instanceof Row)
                || (step != null && !step.equals(bad.getStep()))) {
            return -1;
        }
        return IntStream.range(0, all.size())
                .filter(place -> all.get(place).test().test(bad))
                .findFirst()
                .orElseThrow();
    }

    private RowPolicy with(Rule rule) {
        return new RowPolicy(Stream.concat(rules.stream(), Stream.of(rule)).toList(), last, step);
    }

    /** A rule that still needs its action. */
    public final class Match {
        private final Predicate<RowException> test;

        private Match(Predicate<RowException> test) {
            this.test = test;
        }

        /** Tries the row again at once, so many times at most. The policy's final decision follows. */
        public RowPolicy retry(int retries) {
            return retry(retries, BackOff.none());
        }

        /** Tries the row again after pauses, so many times at most. The policy's final decision follows. */
        public RowPolicy retry(int retries, BackOff backOff) {
            if (retries < 1) {
                throw new IllegalArgumentException("The number of retries must be 1 or more");
            }
            return with(new Rule(test, retries, backOff, null));
        }

        public RowPolicy skip() {
            return decide(Decision.skip());
        }

        public RowPolicy fail() {
            return decide(Decision.fail());
        }

        public RowPolicy deadLetter(String uri) {
            return decide(Decision.deadLetter(uri));
        }

        private RowPolicy decide(Decision decision) {
            return with(new Rule(test, 0, BackOff.none(), decision));
        }
    }
}
