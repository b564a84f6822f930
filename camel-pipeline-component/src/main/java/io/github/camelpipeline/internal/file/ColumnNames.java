package io.github.camelpipeline.internal.file;

import java.nio.charset.StandardCharsets;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A database's limits on the names of columns. The same header always gives the same names, so a later file finds the
 * columns that were created for an earlier one.
 */
enum ColumnNames {
    AS_GIVEN(Integer.MAX_VALUE),
    ANY_LENGTH(Integer.MAX_VALUE),
    CHARACTERS_256(256),
    CHARACTERS_128(128),
    CHARACTERS_64(64),
    /** It counts bytes, and tells Note from note. */
    POSTGRESQL(63),
    CHARACTERS_30(30);

    private final int limit;

    ColumnNames(int limit) {
        this.limit = limit;
    }

    static ColumnNames of(DatabaseMetaData database) throws SQLException {
        int most = database.getMaxColumnNameLength();
        return switch (database.getDatabaseProductName()) {
            case "PostgreSQL" -> POSTGRESQL;
            // Its driver reports no limit.
            case "H2" -> CHARACTERS_256;
            default ->
                Stream.of(CHARACTERS_256, CHARACTERS_128, CHARACTERS_64, CHARACTERS_30)
                        .filter(rule -> rule.limit <= most)
                        .findFirst()
                        .orElse(ANY_LENGTH);
        };
    }

    /** The names within this limit, and with a number on each that repeats an earlier one. Empty ones stay. */
    List<String> fit(List<String> names) {
        Set<String> own = names.stream().map(name -> key(cut(name, ""))).collect(Collectors.toSet());
        Map<String, Integer> lastNumbers = new HashMap<>();
        List<String> fitted = new ArrayList<>();
        for (String name : names) {
            String made = cut(name, "");
            String key = key(made);
            if (!name.isEmpty() && lastNumbers.putIfAbsent(key, 1) != null) {
                do {
                    made = cut(name, "_" + lastNumbers.merge(key, 1, Integer::sum));
                } while (!own.add(key(made)));
            }
            fitted.add(made);
        }
        return List.copyOf(fitted);
    }

    /** What two names share if the database takes them for the same. */
    private String key(String name) {
        boolean keepsCase = this == AS_GIVEN || (this == POSTGRESQL && !name.matches("[A-Z_][A-Z0-9_]*"));
        return keepsCase ? name : name.toLowerCase(Locale.ROOT);
    }

    private String cut(String name, String suffix) {
        int size = suffix.length();
        for (int at = 0; at < name.length(); at = name.offsetByCodePoints(at, 1)) {
            String character = Character.toString(name.codePointAt(at));
            size += this == POSTGRESQL ? character.getBytes(StandardCharsets.UTF_8).length : character.length();
            if (size > limit) {
                return name.substring(0, at).stripTrailing() + suffix;
            }
        }
        return name + suffix;
    }

    /** The names under the limit that gives most of the expected ones. A name that is still not expected stays whole. */
    static List<String> asExpected(List<String> labels, Expected expected) {
        List<String> whole = AS_GIVEN.fit(labels);
        List<String> best = whole;
        long most = whole.stream().filter(expected::has).count();
        for (ColumnNames rule : expected.simplified().isEmpty() ? new ColumnNames[0] : values()) {
            List<String> fitted = rule.fit(whole);
            List<String> names = IntStream.range(0, whole.size())
                    .mapToObj(cell -> (expected.has(fitted.get(cell)) ? fitted : whole).get(cell))
                    .toList();
            long known = names.stream().filter(expected::has).count();
            if (known > most || (known == most && distinct(names) > distinct(best))) {
                most = known;
                best = names;
            }
        }
        return best;
    }

    private static long distinct(List<String> names) {
        return names.stream().map(Header::simplified).distinct().count();
    }

    static boolean isShortenedIn(String label, Expected expected) {
        return label.length() > POSTGRESQL.limit / 4
                && expected.hasLongName()
                && Stream.of(values()).anyMatch(rule -> expected.has(rule.cut(label, "")));
    }
}
