package io.github.camelpipeline.benchmark;

import java.util.List;
import java.util.regex.Pattern;

/** The size of the source table, how often each contestant is timed, and a pattern to find in its label. */
record Settings(long rows, int runs, String only) {
    /** Rows per transaction, for the peers and for batches that come from memory. */
    static final int BATCH = Integer.getInteger("batch", 5000);

    List<Contestant> choose(List<Contestant> contestants) {
        return contestants.stream()
                .filter(contestant ->
                        Pattern.compile(only).matcher(contestant.label()).find())
                .toList();
    }
}
