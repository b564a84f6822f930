package io.github.camelpipeline.routes.policy;

import io.github.camelpipeline.routes.internal.flow.NoOperation;
import org.apache.camel.model.OnExceptionDefinition;
import org.jspecify.annotations.Nullable;

/** What finally becomes of a bad row. */
public final class Decision {
    private final boolean handled;
    private final @Nullable String uri;

    private Decision(boolean handled, @Nullable String uri) {
        this.handled = handled;
        this.uri = uri;
    }

    /** The batch goes on without the row, and nothing keeps it. */
    public static Decision skip() {
        return new Decision(true, null);
    }

    /** The batch rolls back. */
    public static Decision fail() {
        return new Decision(false, null);
    }

    /** The batch goes on, and the row goes to this endpoint, usually a {@code pipeline-dead-letter:} one. */
    public static Decision deadLetter(String uri) {
        if (uri == null || uri.isBlank()) {
            throw new IllegalArgumentException(
                    "Dead letters need a store: give a URI such as pipeline-dead-letter:NAME?dataSource=#BEAN");
        }
        return new Decision(true, uri);
    }

    void applyTo(OnExceptionDefinition clause) {
        clause.handled(handled);
        if (uri != null) {
            clause.to(uri);
        } else {
            // A clause without steps would leave the row to the route's dead letter channel.
            clause.process(new NoOperation());
        }
    }
}
