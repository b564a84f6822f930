package io.github.camelpipeline.benchmark;

import java.util.List;
import java.util.Locale;

/** Times contestants in turns, so that a slow spell of the machine falls on all alike. */
final class Race {
    /** From so many rows on, the compiler's first seconds do not show in the time. */
    private static final long WARM_BY_ITSELF = 5_000_000;

    private record Lap(double seconds, long peakMegabytes) {}

    private Race() {}

    /** For contestants in this JVM: each does the whole copy once before any time counts. */
    static Results afterWarmUp(List<Contestant> contestants, Settings settings) throws Exception {
        if (settings.rows() < WARM_BY_ITSELF) {
            for (Contestant contestant : settings.choose(contestants)) {
                time(contestant, "warm-up");
            }
        }
        return run(contestants, settings, true);
    }

    /** For contestants outside this JVM, which start cold each time and whose heap cannot be seen. */
    static Results ofProcesses(List<Contestant> contestants, Settings settings) throws Exception {
        return run(contestants, settings, false);
    }

    private static Results run(List<Contestant> contestants, Settings settings, boolean inThisJvm) throws Exception {
        Results results = new Results();
        for (int run = 1; run <= settings.runs(); run++) {
            for (Contestant contestant : settings.choose(contestants)) {
                Lap lap = time(contestant, "run " + run);
                results.add(contestant, lap.seconds());
                if (inThisJvm) {
                    results.notePeak(contestant, lap.peakMegabytes());
                }
            }
        }
        return results;
    }

    private static Lap time(Contestant contestant, String round) throws Exception {
        contestant.prepare().run();
        System.gc();
        PeakHeap.reset();
        long start = System.nanoTime();
        contestant.work().run();
        Lap lap = new Lap((System.nanoTime() - start) / 1e9, PeakHeap.megabytes());
        System.err.printf(Locale.ROOT, "%s: %s, %.2f s%n", round, contestant.label(), lap.seconds());
        contestant.check().run();
        return lap;
    }
}
