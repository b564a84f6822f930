package io.github.camelpipeline.internal.value;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one was meant to be. */
public final class Spelling {
    private Spelling() {}

    public static Optional<String> nearest(String wanted, Collection<String> known) {
        return known.stream()
                .min(Comparator.<String>comparingInt(name -> distanceInAnyCase(wanted, name))
                        .thenComparing(Comparator.naturalOrder()));
    }

    /** The end of a message, if a known name is near enough to have been meant. */
    public static String hintIfNear(String wanted, Collection<String> known) {
        return nearest(wanted, known)
                .filter(name -> distanceInAnyCase(wanted, name) <= Math.max(2, wanted.length() / 3))
                .map(name -> ". Did you mean " + name + "?")
                .orElse("");
    }

    private static int distanceInAnyCase(String one, String other) {
        return distance(one.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT));
    }

    private static int distance(String one, String other) {
        int[] costs = IntStream.rangeClosed(0, other.length()).toArray();
        for (int i = 1; i <= one.length(); i++) {
            int diagonal = costs[0]++;
            for (int j = 1; j <= other.length(); j++) {
                int replaced = diagonal + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replaced, 1 + Math.min(costs[j], costs[j - 1]));
            }
        }
        return costs[other.length()];
    }
}
