package io.github.camelpipeline.internal.file;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What a cell looks like, in any locale. A header differs from its rows in this. */
enum Shape {
    /** Nothing, or a mark for a missing value. */
    EMPTY,
    NUMBER,
    DATE,
    /** Digits and punctuation that are neither, such as a telephone number or 2024-03. */
    DIGITS,
    TRUTH,
    /** A mail or web address, or a UUID. */
    ADDRESS,
    TEXT;

    private static final int LONGEST = 200;
    private static final Set<String> MISSING =
            Set.of("", "-", "--", "?", ".", "..", "na", "n/a", "#n/a", "nan", "null", "none", "unknown");
    private static final Pattern PUNCTUATED = Pattern.compile("[-+(]?\\d[-\\d.,:/T() ]*");
    private static final Pattern WITH_UNIT = Pattern.compile("[A-Z]{3} (?=[-\\d]+[.,])|\\h?%$|(?<=\\d) [A-Z]{3}$");
    private static final Pattern LOCATOR = Pattern.compile(
            "[^@\\s]+@[^@\\s]+\\.\\w+|https?://\\S+|\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final DateText DATES = new DateText(1950, false);

    static Shape of(String text) {
        if (text.length() > LONGEST) {
            return TEXT;
        }
        if (isMissing(text)) {
            return EMPTY;
        }
        if (NumberText.isNumber(text)) {
            return NUMBER;
        }
        if (text.chars().anyMatch(Character::isDigit)) {
            if (DateText.iso(text) != null || DATES.isDate(text) || DateText.time(text) != null) {
                return DATE;
            }
            if (NumberText.isNumber(WITH_UNIT.matcher(text).replaceFirst(""))) {
                return NUMBER;
            }
            if (PUNCTUATED.matcher(text).matches()) {
                return DIGITS;
            }
        }
        if (ColumnReader.truth(text) != null) {
            return TRUTH;
        }
        return LOCATOR.matcher(text).matches() ? ADDRESS : TEXT;
    }

    static boolean isMissing(String text) {
        return MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    boolean isNumeric() {
        return this == NUMBER || this == DATE || this == DIGITS;
    }
}
