package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.ReaderMustStop;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.model.ProcessorDefinitionHelper;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.TransactedDefinition;
import org.apache.camel.support.PluginHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the SQL steps that use the batch's database without joining its transaction. */
final class UnjoinedSql {
    static final String CURE = "give that step a JoiningDataSource around the batch's data source";

    private static final Logger LOG = LoggerFactory.getLogger(UnjoinedSql.class);
    private static final Pattern LOCK_TIMEOUT = Pattern.compile("(?i)(?<!dead)lock");

    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** Spring's transaction and the reader's would be two on one thread, and each would wait for the other's locks. */
    static void refuseIfTransacted(WatchedRoute route, Database checkpoint) {
        boolean transacted = route.route().getRoute() instanceof RouteDefinition model
                && ProcessorDefinitionHelper.findFirstTypeInOutputs(model.getOutputs(), TransactedDefinition.class)
                        != null;
        if (transacted
                && route.fixedTargets().stream()
                        .anyMatch(target ->
                                databaseOf(target).filter(checkpoint::equals).isPresent())) {
            throw twoTransactions("an SQL step of route " + route.route().getId());
        }
    }

    private static SetupException twoTransactions(String step) {
        return ReaderMustStop.because("With transacted(), " + step
                + " would run in a second transaction beside the batch's, and neither see nor wait for its rows: "
                + CURE);
    }

    private static Optional<Database> databaseOf(Endpoint endpoint) {
        return JoinedSqlStep.isSql(endpoint)
                        && PluginHelper.getBeanIntrospection(endpoint.getCamelContext())
                                        .getOrElseProperty(endpoint, "dataSource", null, false)
                                instanceof DataSource source
                ? Optional.of(new Database(source))
                : Optional.empty();
    }

    /** The batch's database, if the endpoint uses it on a connection of its own. */
    private static Optional<Database> besideBatch(@Nullable Frame frame, Endpoint endpoint) {
        BatchScope scope = frame == null || !frame.isInBatch() ? null : frame.scope();
        return scope == null || !scope.hasWork()
                ? Optional.empty()
                : databaseOf(endpoint).flatMap(used -> scope.database().filter(used::equals));
    }

    private static String labelOf(@Nullable Frame frame) {
        return frame == null ? "an SQL step" : frame.label();
    }

    void before(Exchange exchange, Endpoint endpoint) {
        Frame frame = Frame.current(exchange);
        if (besideBatch(frame, endpoint).isEmpty()) {
            return;
        }
        if (exchange.isTransacted()) {
            BatchOutcome.failAll(exchange, twoTransactions(labelOf(frame)));
        } else if (warned.add(labelOf(frame))) {
            LOG.warn(
                    "The SQL in {} does not see the batch's rows, and does not roll back with them. If it should, {}",
                    labelOf(frame),
                    CURE);
        }
    }

    /** Such a timeout looks like an outage, but waiting it out would never end. */
    static void after(Exchange exchange, Endpoint endpoint) {
        Exception failure = exchange.getException();
        SQLException error = failure == null ? null : exchange.getException(SQLException.class);
        Frame frame = Frame.current(exchange);
        if (error != null
                && LOCK_TIMEOUT.matcher(String.valueOf(error.getMessage())).find()
                && besideBatch(frame, endpoint)
                        .filter(database -> database.errors().classify(error) == Errors.Kind.OUTAGE)
                        .isPresent()) {
            SetupException explained = new SetupException("The SQL in " + labelOf(frame)
                    + " waited in vain for a lock, most likely one that its own batch holds: " + CURE);
            BatchOutcome.failAll(exchange, explained);
        }
    }
}
