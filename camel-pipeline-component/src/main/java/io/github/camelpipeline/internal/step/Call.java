package io.github.camelpipeline.internal.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One operation of a list such as {@code trim,replace(',', '.'),truncate(50)}. */
public record Call(String name, List<String> arguments) {
    private static final String ARGUMENT = "\\s*+(?:'((?:[^']|'')*+)'\\s*+|(?!')([^,()]*+))";
    private static final Pattern CALL =
            Pattern.compile("\\G\\s*(#?[\\w.:-]+)\\s*(?:\\((" + ARGUMENT + "(?:," + ARGUMENT + ")*+)\\))?\\s*(?:,|$)");
    private static final Pattern ARGUMENTS = Pattern.compile("\\G," + ARGUMENT);

    static List<Call> parse(String text) {
        List<Call> calls = new ArrayList<>();
        int end = 0;
        for (Matcher call = CALL.matcher(text); call.find(); end = call.end()) {
            List<String> arguments = new ArrayList<>();
            String inside = Objects.toString(call.group(2), "");
            for (Matcher argument = ARGUMENTS.matcher(inside.isBlank() ? "" : "," + inside); argument.find(); ) {
                arguments.add(
                        argument.group(1) != null
                                ? argument.group(1).replace("''", "'")
                                : argument.group(2).strip());
            }
            calls.add(new Call(call.group(1), arguments));
        }
        if (calls.isEmpty() || end < text.length()) {
            throw new IllegalArgumentException(
                    "write NAME or NAME(ARGUMENTS) with commas between, and 'quotes' around an argument with a comma or a parenthesis");
        }
        return calls;
    }

    /** This call, if it has so many arguments. */
    Call taking(int least, int most) {
        if (arguments.size() < least || arguments.size() > most) {
            throw new IllegalArgumentException(
                    name + " takes " + (least == most ? "" : least + " to ") + most + " arguments");
        }
        return this;
    }

    String only() {
        return taking(1, 1).arguments.get(0);
    }

    /** The argument at this place; empty if there is none. */
    String at(int place) {
        return place < arguments.size() ? arguments.get(place) : "";
    }

    int count(int place) {
        if (!at(place).matches("\\d{1,9}")) {
            throw new IllegalArgumentException(name + " takes a whole number from 0");
        }
        return Integer.parseInt(at(place));
    }

    <E extends Enum<E>> E choice(int place, List<E> choices) {
        String wanted = at(place).replace("_", "");
        return choices.stream()
                .filter(choice -> choice.name().replace("_", "").matches("(?i)" + Pattern.quote(wanted) + "s?"))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(name + " takes one of "
                        + choices.stream()
                                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                                .toList()));
    }

    /** As {@link #parse} reads it. */
    @Override
    public String toString() {
        return arguments.isEmpty()
                ? name
                : arguments.stream()
                        .map(argument -> "'" + argument.replace("'", "''") + "'")
                        .collect(Collectors.joining(",", name + "(", ")"));
    }
}
