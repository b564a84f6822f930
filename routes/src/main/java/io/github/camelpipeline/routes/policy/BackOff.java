package io.github.camelpipeline.routes.policy;

import java.time.Duration;
import org.apache.camel.model.OnExceptionDefinition;

/** The pauses between the retries of a row. The row's batch, and its transaction, wait meanwhile. */
public final class BackOff {
    private final Duration first;
    private final double multiplier;
    private final Duration cap;
    private final double jitter;

    private BackOff(Duration first, double multiplier, Duration cap, double jitter) {
        if (first.isNegative() || cap.compareTo(first) < 0) {
            throw new IllegalArgumentException("A back-off's first pause must be from zero to its cap");
        }
        if (!(multiplier >= 1)) {
            throw new IllegalArgumentException("A back-off's multiplier must be 1 or more");
        }
        if (!(jitter >= 0 && jitter < 1)) {
            throw new IllegalArgumentException("A back-off's jitter must be 0 or more, and less than 1");
        }
        this.first = first;
        this.multiplier = multiplier;
        this.cap = cap;
        this.jitter = jitter;
    }

    /** No pause. */
    public static BackOff none() {
        return fixed(Duration.ZERO);
    }

    /** The same pause each time. */
    public static BackOff fixed(Duration pause) {
        return new BackOff(pause, 1, pause, 0);
    }

    /** A pause that doubles each time, up to a cap. */
    public static BackOff exponential(Duration first, Duration cap) {
        return exponential(first, 2, cap);
    }

    /** A pause that grows by a factor each time, up to a cap. */
    public static BackOff exponential(Duration first, double multiplier, Duration cap) {
        return new BackOff(first, multiplier, cap, 0);
    }

    /** Moves each pause at random by up to this share, such as 0.2. The next pause starts from the moved one. */
    public BackOff withJitter(double share) {
        return new BackOff(first, multiplier, cap, share);
    }

    /** Sets every field, so that nothing is inherited from the route's error handler. */
    void applyTo(OnExceptionDefinition clause) {
        long longest = multiplier > 1 ? cap.toMillis() : Math.round((double) cap.toMillis() * (1 + jitter));
        clause.redeliveryDelay(first.toMillis())
                .useExponentialBackOff()
                .backOffMultiplier(multiplier)
                .maximumRedeliveryDelay(longest)
                .collisionAvoidanceFactor(jitter);
        clause.getRedeliveryPolicyType().setUseCollisionAvoidance(String.valueOf(jitter > 0));
    }
}
