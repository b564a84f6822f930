package io.github.camelpipeline.cli.compatibility;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What users can rely on. An owner (a class, an endpoint, a command) has items (methods, options, flags), and an item
 * has traits (a type, a default). A later release may add any of them and remove none. {@link #REQUIRED} works the other
 * way round.
 */
final class Surface {
    /** Users must supply or implement the item, so an owner that they already use must not gain this trait. */
    static final String REQUIRED = "required";
    /** Another library declares the item. It can stand in for a released one, but is not written to a baseline. */
    static final String FOREIGN = "foreign";

    private static final String INDENT = "  ";
    private static final String SEPARATOR = " | ";

    private final SortedMap<String, SortedMap<String, SortedSet<String>>> owners = new TreeMap<>();

    /** Reads what {@link #toText} wrote. */
    static Surface parse(String text) {
        Surface surface = new Surface();
        String owner = "";
        for (String line : text.lines().filter(line -> !line.isBlank()).toList()) {
            if (line.startsWith(INDENT)) {
                List<String> parts = List.of(line.strip().split(" \\| "));
                surface.add(owner, parts.get(0), parts.subList(1, parts.size()));
            } else {
                owner = line;
                surface.add(owner);
            }
        }
        return surface;
    }

    /** The traits of an option, a property or a flag. The default is null if there is none. */
    static List<String> setting(boolean required, Object defaultValue, Collection<?> allowedValues) {
        List<String> traits = new ArrayList<>();
        if (defaultValue != null) {
            traits.add("default " + quote(defaultValue));
        } else {
            traits.add(required ? REQUIRED : "no default");
        }
        if (allowedValues.isEmpty()) {
            traits.add("any value");
        }
        allowedValues.forEach(value -> traits.add("value " + quote(value)));
        return traits;
    }

    /** Keeps a value from being read as the end of a trait or of a line. */
    static String quote(Object value) {
        String text = value.toString().replace("\\", "\\\\").replace("|", "\\|");
        return '"' + text.replace("\n", "\\n").replace("\r", "\\r") + '"';
    }

    void add(String owner) {
        owners.computeIfAbsent(owner, unused -> new TreeMap<>());
    }

    void add(String owner, String item, Collection<String> traits) {
        add(owner);
        owners.get(owner).computeIfAbsent(item, unused -> new TreeSet<>()).addAll(traits);
    }

    Set<String> owners() {
        return owners.keySet();
    }

    String toText() {
        StringBuilder text = new StringBuilder();
        owners.forEach((owner, items) -> {
            text.append(owner).append('\n');
            items.forEach((item, traits) -> {
                if (!traits.contains(FOREIGN)) {
                    text.append(INDENT).append(item);
                    traits.forEach(trait -> text.append(SEPARATOR).append(trait));
                    text.append('\n');
                }
            });
        });
        return text.toString();
    }

    /** Each way in which a program that was written against this surface could fail on the later one. */
    List<String> breaksIn(Surface later) {
        List<String> breaks = new ArrayList<>();
        owners.forEach((owner, items) -> {
            if (later.owners.containsKey(owner)) {
                losses(items, later.owners.get(owner)).forEach(loss -> breaks.add(owner + ": " + loss));
                demands(items, later.owners.get(owner)).forEach(demand -> breaks.add(owner + ": " + demand));
            } else {
                breaks.add(owner + " is gone");
            }
        });
        return breaks;
    }

    private static List<String> losses(Map<String, SortedSet<String>> before, Map<String, SortedSet<String>> after) {
        List<String> losses = new ArrayList<>();
        before.forEach((item, traits) -> {
            if (!after.containsKey(item)) {
                losses.add(item + " is gone");
                return;
            }
            Set<String> lost = new TreeSet<>(traits);
            lost.removeAll(after.get(item));
            lost.remove(REQUIRED);
            if (!lost.isEmpty()) {
                losses.add(item + " has lost " + lost + ", and has " + after.get(item));
            }
        });
        return losses;
    }

    private static List<String> demands(Map<String, SortedSet<String>> before, Map<String, SortedSet<String>> after) {
        return after.keySet().stream()
                .filter(item -> after.get(item).contains(REQUIRED))
                .filter(item -> !before.containsKey(item) || !before.get(item).contains(REQUIRED))
                .map(item -> item + " has become required")
                .toList();
    }
}
