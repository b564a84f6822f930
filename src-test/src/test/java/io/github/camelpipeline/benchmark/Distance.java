package io.github.camelpipeline.benchmark;

/** Which database of a PostgreSQL copy lies behind the {@link DelayingProxy}. */
enum Distance {
    NEAR("on loopback"),
    TARGET_FAR("the target " + DelayingProxy.ROUND_TRIP.toMillis() + " ms away"),
    SOURCE_FAR("the source " + DelayingProxy.ROUND_TRIP.toMillis() + " ms away");

    private final String description;

    Distance(String description) {
        this.description = description;
    }

    Copy apply(Copy copy, DelayingProxy proxy) {
        return switch (this) {
            case NEAR -> copy;
            case TARGET_FAR -> copy.through(copy.sourceUrl(), proxy.inFrontOf(copy.targetUrl()));
            case SOURCE_FAR -> copy.through(proxy.inFrontOf(copy.sourceUrl()), copy.targetUrl());
        };
    }

    String description() {
        return description;
    }
}
