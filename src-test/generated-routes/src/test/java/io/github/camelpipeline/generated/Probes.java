package io.github.camelpipeline.generated;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.generated.Journal.Fault;
import java.sql.SQLTransientConnectionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.errorhandler.DefaultErrorHandlerDefinition;

/** The test's own steps in a route: those that inject faults, and those that note what a handler takes. */
interface Probes {
    void beginAttempt(ProcessorDefinition<?> route);

    void fault(ProcessorDefinition<?> parent, Step step);

    void noteTaken(ProcessorDefinition<?> handler, boolean keepsLetters);

    DefaultErrorHandlerDefinition noteTaken(DefaultErrorHandlerDefinition deadLetterChannel);

    void noteTakenWithoutStep(OnExceptionDefinition clause);

    /** For the run. */
    record Working(Journal journal, Databases databases) implements Probes {
        private static final int SLOW_MILLIS = PlannedRoutes.SHORT_TIMEOUT_MILLIS + 100;

        @Override
        public void beginAttempt(ProcessorDefinition<?> route) {
            route.process(journal::beginAttempt);
        }

        @Override
        public void fault(ProcessorDefinition<?> parent, Step step) {
            AtomicBoolean happened = new AtomicBoolean();
            parent.process(exchange -> {
                if (!Journal.rowsOf(exchange).contains(step.row())
                        || (happened.getAndSet(true) && !step.has(Step.Option.ALWAYS))) {
                    return;
                }
                switch (step.kind()) {
                    case SLOW -> Thread.sleep(SLOW_MILLIS);
                    case CUT_CONNECTION -> databases.cutConnections();
                    case OUTAGE ->
                        throw new OutageException(
                                "Step " + step.number() + " is away",
                                new SQLTransientConnectionException("away", "08006"));
                    default -> throw new Fault(step.number());
                }
            });
        }

        @Override
        public void noteTaken(ProcessorDefinition<?> handler, boolean keepsLetters) {
            handler.process(journal.handler(keepsLetters));
        }

        @Override
        public DefaultErrorHandlerDefinition noteTaken(DefaultErrorHandlerDefinition deadLetterChannel) {
            return deadLetterChannel.onPrepareFailure(journal.handler(true));
        }

        @Override
        public void noteTakenWithoutStep(OnExceptionDefinition clause) {
            clause.onExceptionOccurred(journal.handler(false));
        }
    }

    /** For the check, which vouches for no route with code in it. These steps of Camel's say what the probes do. */
    record Declared() implements Probes {
        @Override
        public void beginAttempt(ProcessorDefinition<?> route) {
            route.log("A batch begins");
        }

        @Override
        public void fault(ProcessorDefinition<?> parent, Step step) {
            if (step.kind() == Step.Kind.SLOW) {
                parent.delay(Working.SLOW_MILLIS);
            } else {
                parent.validate().simple("${header.allIsWell}");
            }
        }

        @Override
        public void noteTaken(ProcessorDefinition<?> handler, boolean keepsLetters) {
            handler.log("A handler takes rows");
        }

        @Override
        public DefaultErrorHandlerDefinition noteTaken(DefaultErrorHandlerDefinition deadLetterChannel) {
            return deadLetterChannel;
        }

        @Override
        public void noteTakenWithoutStep(OnExceptionDefinition clause) {}
    }
}
