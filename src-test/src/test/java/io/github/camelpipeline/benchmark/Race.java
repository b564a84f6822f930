package io.github.camelpipeline.benchmark;

import java.util.List;
import java.util.Locale;

/** Times contestants in turns, so that a slow spell of the machine falls on all alike. */
final class Race {
    /** From so many rows on, the compiler's first seconds do not show in the time. */
    private static final long WARM_BY_ITSELF = 5_000_000;

    private static long peak;

    private Race() {}

    /** For contestants in this JVM: each does the whole copy once before any time counts. */
    static Results afterWarmUp(List<Contestant> contestants, Settings settings) throws Exception {
        for (Contestant contestant :
                settings.rows() < WARM_BY_ITSELF ? settings.choose(contestants) : List.<Contestant>of()) {
            time(contestant, "warm-up");
        }
        return run(contestants, settings);
    }

    static Results run(List<Contestant> contestants, Settings settings) throws Exception {
        Results results = new Results();
        for (int run = 1; run <= settings.runs(); run++) {
            for (Contestant contestant : settings.choose(contestants)) {
                results.add(contestant, time(contestant, "run " + run));
                results.notePeak(contestant, peak);
            }
        }
        return results;
    }

    private static double time(Contestant contestant, String round) throws Exception {
        contestant.copy().emptyTarget();
        return timeAsItIs(contestant, round);
    }

    /** Times a contestant on whatever the target holds. */
    static double timeAsItIs(Contestant contestant, String round) throws Exception {
        System.gc();
        PeakHeap.reset();
        long start = System.nanoTime();
        contestant.work().run();
        double seconds = (System.nanoTime() - start) / 1e9;
        System.err.printf(Locale.ROOT, "%s: %s, %.2f s%n", round, contestant.label(), seconds);
        peak = PeakHeap.megabytes();
        contestant.check().run();
        return seconds;
    }
}
