package io.github.camelpipeline.benchmark;

import java.util.List;
import java.util.Locale;

/** Times contestants in turns, so that a slow spell of the machine falls on all alike. */
final class Race {
    private Race() {}

    /** For contestants in this JVM: each does the whole copy once before any time counts. */
    static Results afterWarmUp(List<Contestant> contestants, Settings settings) throws Exception {
        for (Contestant contestant : settings.choose(contestants)) {
            time(contestant, "warm-up");
        }
        return run(contestants, settings);
    }

    static Results run(List<Contestant> contestants, Settings settings) throws Exception {
        Results results = new Results();
        for (int run = 1; run <= settings.runs(); run++) {
            for (Contestant contestant : settings.choose(contestants)) {
                results.add(contestant, time(contestant, "run " + run));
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
        long start = System.nanoTime();
        contestant.work().run();
        double seconds = (System.nanoTime() - start) / 1e9;
        System.err.printf(Locale.ROOT, "%s: %s, %.2f s%n", round, contestant.label(), seconds);
        contestant.check().run();
        return seconds;
    }
}
