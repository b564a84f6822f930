package io.github.camelpipeline.internal.camel.consumer;

import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.options.RecoveryOptions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import org.apache.camel.Endpoint;
import org.jspecify.annotations.Nullable;

/** What a consumer asks of its endpoint. */
public interface ConsumerSettings {
    /** Checks the set-up against the database. The id is the route's, if a user gave it one. */
    Source openSource(@Nullable String routeId) throws SQLException;

    /** The table or queue, for headers and messages. */
    String sourceName();

    /** What is done to each batch before it enters the route. */
    Optional<ReaderSpecs> specs();

    /** Whether an endpoint is one of this library's that runs no code of the user's. */
    boolean isOwnStep(Endpoint endpoint);

    boolean readsOnce();

    RecoveryOptions recovery();

    /** How long the endpoint's readers have waited for open transactions. */
    Duration heldBack();

    Readers readers();
}
