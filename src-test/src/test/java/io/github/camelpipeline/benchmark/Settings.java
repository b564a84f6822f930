package io.github.camelpipeline.benchmark;

import java.util.List;

/** The size of the source table, how often each contestant is timed, and a text that its label must contain. */
record Settings(long rows, int runs, String only) {
    /** Rows per transaction, for every contestant that works in batches. */
    static final int BATCH = 5000;

    List<Contestant> choose(List<Contestant> contestants) {
        return contestants.stream()
                .filter(contestant -> contestant.label().contains(only))
                .toList();
    }
}
