package io.github.camelpipeline.internal.step;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Cleansing of text, by Unicode's rules and in no locale. */
final class TextRules {
    static final ValueRule NO_WHITESPACE = text(text -> without(text, TextRules::isSpace));

    private static final Pattern SPACES = Pattern.compile("[\\p{IsWhite_Space}\\uFEFF\\u200B]+");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}'\u2019]*");
    private static final Pattern BETWEEN_WORDS = Pattern.compile(
            "[^\\p{L}\\p{M}\\p{N}]+|(?<=[\\p{Ll}\\p{N}]\\p{M}{0,3})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");
    /** The marks of other scripts are vowels or parts of letters. */
    private static final Pattern ACCENTS = Pattern.compile("(?<=[\\p{IsLatin}\\p{IsGreek}])\\p{Mn}+");

    private static final Pattern SPECIAL = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]\\p{M}*");
    private static final Pattern CHARACTER = Pattern.compile("\\X");

    private TextRules() {}

    static void addTo(Map<String, Function<Call, ValueRule>> operations) {
        BiConsumer<String, UnaryOperator<String>> plain =
                (name, rule) -> operations.put(name, Cleansing.plain(text(rule)));
        plain.accept("trim", text -> trimEnd(trimStart(text)));
        plain.accept("trimStart", TextRules::trimStart);
        plain.accept("trimEnd", TextRules::trimEnd);
        plain.accept("collapseWhitespace", text -> SPACES.matcher(text).replaceAll(" "));
        plain.accept("toLower", text -> text.toLowerCase(Locale.ROOT));
        plain.accept("toUpper", text -> text.toUpperCase(Locale.ROOT));
        plain.accept("toTitleCase", text -> WORD.matcher(text).replaceAll(word -> capitalized(word.group())));
        plain.accept(
                "toPascalCase", text -> words(text).map(TextRules::capitalized).collect(Collectors.joining()));
        plain.accept(
                "toCamelCase",
                text -> words(text).findFirst().orElse("").toLowerCase(Locale.ROOT)
                        + words(text).skip(1).map(TextRules::capitalized).collect(Collectors.joining()));
        plain.accept(
                "toKebabCase",
                text -> words(text).collect(Collectors.joining("-")).toLowerCase(Locale.ROOT));
        plain.accept("removeSpecialCharacters", text -> SPECIAL.matcher(text).replaceAll(""));
        plain.accept("removeDigits", text -> without(text, Character::isDigit));
        plain.accept(
                "removeNonAscii",
                text -> without(Normalizer.normalize(text, Normalizer.Form.NFC), point -> point > 0x7F));
        plain.accept(
                "stripDiacritics",
                text -> Normalizer.normalize(
                        ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFD))
                                .replaceAll(""),
                        Normalizer.Form.NFC));
        operations.put(
                "ensurePrefix",
                call -> with(call.only(), (text, prefix) -> text.startsWith(prefix) ? text : prefix + text));
        operations.put(
                "ensureSuffix",
                call -> with(call.only(), (text, suffix) -> text.endsWith(suffix) ? text : text + suffix));
        operations.put("replace", call -> {
            String old = call.taking(2, 2).at(0);
            if (old.isEmpty()) {
                throw new IllegalArgumentException("replace needs text to look for; put a space in quotes");
            }
            return with(call.at(1), (text, replacement) -> text.replace(old, replacement));
        });
        operations.put("defaultIfNullOrWhitespace", call -> {
            String given = call.only();
            return (value, type) -> value == null || (value instanceof String text && isBlank(text)) ? given : value;
        });
    }

    static ValueRule truncate(int most) {
        return text(text -> cut(text, most));
    }

    /** At most so many code points, and never a part of what a reader sees as one character. */
    static String cut(String text, int most) {
        if (text.length() <= most || text.codePointCount(0, text.length()) <= most) {
            return text;
        }
        int limit = text.offsetByCodePoints(0, most);
        if (limit == 0
                || (text.charAt(limit) < 0x300 && text.charAt(limit - 1) < 0x300 && text.charAt(limit - 1) != '\r')) {
            return text.substring(0, limit);
        }
        int end = 0;
        for (Matcher character = CHARACTER.matcher(text); character.find() && character.end() <= limit; ) {
            end = character.end();
        }
        return text.substring(0, end);
    }

    static boolean isBlank(String text) {
        return trimStart(text).isEmpty();
    }

    private static ValueRule text(UnaryOperator<String> rule) {
        return (value, type) -> {
            if (value != null && !(value instanceof String)) {
                throw Cleansing.wrongKind(value, "text");
            }
            return value == null ? null : rule.apply((String) value);
        };
    }

    private static ValueRule with(String argument, BinaryOperator<String> rule) {
        return text(text -> rule.apply(text, argument));
    }

    private static boolean isSpace(int point) {
        return (point <= ' ' || point >= 0x85)
                && (Character.isWhitespace(point)
                        || Character.isSpaceChar(point)
                        || point == 0x85
                        || point == 0xFEFF
                        || point == 0x200B);
    }

    private static String trimStart(String text) {
        int start = 0;
        while (start < text.length() && isSpace(text.charAt(start))) {
            start++;
        }
        return text.substring(start);
    }

    private static String trimEnd(String text) {
        int end = text.length();
        while (end > 0 && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(0, end);
    }

    private static String without(String text, IntPredicate unwanted) {
        return text.codePoints()
                .filter(unwanted.negate())
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    private static Stream<String> words(String text) {
        return BETWEEN_WORDS.splitAsStream(text).filter(word -> !word.isEmpty());
    }

    private static String capitalized(String word) {
        // The whole word is lowered, since a Greek sigma depends on what is before it.
        int first = word.codePointAt(0);
        return Character.toString(Character.toTitleCase(first))
                + word.toLowerCase(Locale.ROOT)
                        .substring(Character.toString(first)
                                .toLowerCase(Locale.ROOT)
                                .length());
    }
}
