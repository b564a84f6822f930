package io.github.camelpipeline.internal.camel.outcome;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.ReaderMustStop;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** Another component's share of a batch's transaction, for the length of one step. */
public final class JoinedSqlStep {
    private static final Pattern SQL_STEP = Pattern.compile("(sql|sql-stored|jdbc|spring-jdbc):.*", Pattern.DOTALL);

    private final Exchange exchange;
    private final Database database;
    private final String label;
    private final @Nullable BatchScope batch;
    private @Nullable BatchScope share;
    private Transactions.@Nullable Mark probe;
    private boolean rolledBack;

    public JoinedSqlStep(Exchange exchange, Endpoint endpoint, Database database) {
        Frame frame = Frame.current(exchange);

        this.exchange = exchange;
        this.database = database;
        this.batch = Scopes.of(exchange);
        // The statement is left out, since it may hold values.
        this.label = (frame == null ? "a step" : frame.label()) + " ("
                + StringHelper.before(endpoint.getEndpointUri(), ":") + ":)";
    }

    public static boolean isSql(Endpoint endpoint) {
        return SQL_STEP.matcher(endpoint.getEndpointUri()).matches();
    }

    /** The transaction's connection, under a savepoint that the first call sets. */
    Connection connection() throws SQLException {
        if (share == null) {
            if (batch != null) {
                // The SQL may read what earlier batches wrote.
                batch.placeInLine().requireOrder();
            }
            share = BatchScope.enter(batch, database);
            Connection connection = share.connection();
            if (isInBatch() && database.dialect().transactions().canTellEndBySavepoint()) {
                probe = database.dialect().transactions().mark(connection, "pipeline_probe", share.isDistributed());
            }
        }
        return share.connection();
    }

    void rollBackAtEnd() {
        rolledBack = true;
    }

    /** Refuses a statement that would end the batch's transaction, before it can. */
    void requireHarmless(String sql) throws SQLException {
        Connection connection = connection();
        if (!isInBatch()) {
            return;
        }
        Optional<String> ending =
                TransactionEndings.findIn(sql, connection.getMetaData().dataDefinitionCausesTransactionCommit());
        if (ending.isPresent()) {
            throw stop("The " + ending.get() + " in " + label + " would commit a part of the batch, so it is refused");
        }
        requireNonNull(share).noteSqlStep(label);
    }

    private boolean isInBatch() {
        return share != null && !share.isOwnTransaction() && batch != null;
    }

    private SetupException stop(String what) {
        SetupException failure = ReaderMustStop.because(
                what + ": use DELETE in place of TRUNCATE, and run other DDL outside the batch, as in onCompletion");
        BatchOutcome.failAll(exchange, failure);
        requireNonNull(share).markRollbackOnly(failure);
        return failure;
    }

    /** A procedure may commit too. The end of a transaction takes its savepoints with it. */
    private static boolean survives(Transactions.Mark probe) throws SQLException {
        try {
            probe.release();
            return true;
        } catch (SQLException e) {
            if (String.valueOf(e.getSQLState()).startsWith("08")) {
                throw e;
            }
            return false;
        }
    }

    /** Keeps the step's work if it succeeded. */
    public void end() {
        try (BatchScope ending = share) {
            if (ending != null && !rolledBack && !exchange.isFailed()) {
                if (probe != null && !survives(probe)) {
                    ExchangeFailures.bypassHandler(
                            exchange, stop("The SQL in " + label + " has ended the batch's transaction"));
                } else {
                    ending.commit();
                }
            }
        } catch (SQLException e) {
            Exception failure = ExchangeFailures.explain(e, database, "commit");
            BatchOutcome.failAll(exchange, failure);
            ExchangeFailures.bypassHandler(exchange, failure);
        }
    }
}
