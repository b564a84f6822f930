package io.github.camelpipeline.options;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Decides how long a reader waits before it tries again. */
@FunctionalInterface
public interface OutageBackOff {
    /** The pause before a retry, the first of which is number 1; null to end the retries. */
    @Nullable
    Duration pause(Exception failure, int retry);
}
