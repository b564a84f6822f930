package io.github.camelpipeline.routes.check;

import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Collects what weakens a reader's guarantee, and words the weakest. */
final class Verdict {
    /** From the weakest. "At least once" says that no row is lost, so any doubt comes before it. */
    private enum Level {
        LOSS("No guarantee"),
        DOUBT("Cannot tell"),
        REPEAT("At least once");

        private final String words;

        Level(String words) {
            this.words = words;
        }
    }

    private final Map<Level, String> firstReasons = new EnumMap<>(Level.class);
    private final Set<String> writers = new LinkedHashSet<>();
    private int doubts;

    void mayLose(String reason) {
        firstReasons.putIfAbsent(Level.LOSS, reason);
    }

    void cannotTell(String reason) {
        doubts++;
        firstReasons.putIfAbsent(Level.DOUBT, reason);
    }

    void mayRepeat(String reason) {
        firstReasons.putIfAbsent(Level.REPEAT, reason);
    }

    void commitsWith(String writer) {
        writers.add(writer);
    }

    int doubts() {
        return doubts;
    }

    @Override
    public String toString() {
        return firstReasons.entrySet().stream()
                .findFirst()
                .map(weakest -> weakest.getKey().words + ", because " + weakest.getValue())
                .orElse(
                        writers.isEmpty()
                                ? "At least once, because no writer commits with its position"
                                : "Exactly once, because its position commits in the same transaction as "
                                        + String.join(" and ", writers));
    }
}
