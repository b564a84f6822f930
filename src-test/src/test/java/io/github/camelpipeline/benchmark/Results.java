package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The times of one race, and their report in Markdown. */
final class Results {
    private final Map<Contestant, List<Double>> seconds = new LinkedHashMap<>();

    private final Map<Contestant, Long> peaks = new HashMap<>();

    void notePeak(Contestant contestant, long megabytes) {
        peaks.merge(contestant, megabytes, Math::max);
    }

    void add(Contestant contestant, double time) {
        seconds.computeIfAbsent(contestant, key -> new ArrayList<>()).add(time);
    }

    /** Prints the table, and the head of a second one for the targets that follow. */
    void print(String title) {
        line("%n### %s%n", title);
        if (seconds.isEmpty()) {
            line("No contestant's label matches --only.");
            return;
        }
        boolean heap = !peaks.isEmpty();
        line("| | Seconds | Range | Rows/s | Time against the first |%s", heap ? " Peak heap, MB |" : "");
        line("|---|--:|--:|--:|--:|%s", heap ? "--:|" : "");
        double first = median(seconds.keySet().iterator().next());
        seconds.forEach((contestant, times) -> line(
                "| %s | %.2f | %.2f to %.2f | %,.0f | %.2fx |%s",
                contestant.label(),
                median(contestant),
                Collections.min(times),
                Collections.max(times),
                contestant.copy().rows() / median(contestant),
                median(contestant) / first,
                heap ? " " + peaks.get(contestant) + " |" : ""));
        line("%n| Target | Measured | Met |%n|---|--:|---|");
    }

    void printSpeedUp(String name, String peer, double least) {
        double ratio = best(peer) / best(name);
        target("%s: at least %sx the speed of %s".formatted(name, least, peer), ratio, ratio >= least);
    }

    void printTimeLimit(String name, String reference, double most) {
        double ratio = best(name) / best(reference);
        target("%s: at most %sx the time of %s".formatted(name, most, reference), ratio, ratio <= most);
    }

    /** NaN for a contestant that was left out. */
    private double best(String name) {
        return seconds.keySet().stream()
                .filter(contestant -> contestant.name().equals(name))
                .mapToDouble(this::median)
                .min()
                .orElse(Double.NaN);
    }

    private double median(Contestant contestant) {
        return median(seconds.get(contestant));
    }

    static double median(List<Double> times) {
        List<Double> sorted = times.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    static void target(String text, double ratio, boolean met) {
        if (!Double.isNaN(ratio)) {
            line("| %s | %.2fx | %s |", text, ratio, met ? "yes" : "**no**");
        }
    }

    static void line(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
