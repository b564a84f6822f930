package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A pattern of {@link DecimalFormat}, or one of .NET's D, F, N, C and P, that reads strictly. It is safe across threads. */
final class NumberPattern {
    private static final Pattern DOT_NET = Pattern.compile("([DFNCP])(\\d{1,2})?");
    private static final Pattern DIGITS = Pattern.compile("\\d(?:[\\d.,'\u2019\\h]*\\d)?");

    private final String pattern;
    private final Locale locale;
    private final DecimalFormatSymbols symbols;
    private final @Nullable DecimalFormat format;
    private final Pattern grouped;

    NumberPattern(String pattern, Locale locale) {
        this.pattern = pattern;
        this.locale = locale;
        this.symbols = DecimalFormatSymbols.getInstance(locale);
        this.format = pattern.isEmpty() ? null : compile();
        char group = symbols.getGroupingSeparator();
        String mark = Character.isSpaceChar(group)
                ? "\\h"
                : group == '\u2019' ? "['\u2019]" : Pattern.quote(String.valueOf(group));
        this.grouped = Pattern.compile(
                "[-+\u2212]?(?:\\d*|[1-9]\\d{0,2}(?:(?:%1$s\\d{3})*|(?:%1$s\\d{2})+)%1$s\\d{3})(?:%2$s\\d*)?(?:[eE][-+]?\\d+)?"
                        .formatted(mark, Pattern.quote(String.valueOf(symbols.getDecimalSeparator()))));
    }

    static boolean isOne(String pattern) {
        return DOT_NET.matcher(pattern).matches()
                || pattern.replaceAll("'[^']*'", "").matches(".*[#0].*");
    }

    private DecimalFormat compile() {
        Matcher standard = DOT_NET.matcher(pattern);
        if (!isOne(pattern)
                || ((pattern.matches("C\\d*") || pattern.contains("\u00A4"))
                        && locale.getCountry().isEmpty())) {
            throw new IllegalArgumentException(
                    "a number's pattern is one such as #,##0.00, D5, F2, N2, P1 or C, and a currency needs a locale such as en-US");
        }
        DecimalFormat compiled = !standard.matches()
                ? new DecimalFormat(pattern, symbols)
                : switch (standard.group(1)) {
                    case "C" -> (DecimalFormat) NumberFormat.getCurrencyInstance(locale);
                    case "P" -> (DecimalFormat) NumberFormat.getPercentInstance(locale);
                    case "N" -> new DecimalFormat("#,##0", symbols);
                    default -> new DecimalFormat("0", symbols);
                };
        if (standard.matches() && pattern.startsWith("D")) {
            compiled.setMinimumIntegerDigits(standard.group(2) == null ? 1 : Integer.parseInt(standard.group(2)));
        } else if (standard.matches() && !pattern.equals("C")) {
            int digits = standard.group(2) == null ? 2 : Integer.parseInt(standard.group(2));
            compiled.setMaximumFractionDigits(digits);
            compiled.setMinimumFractionDigits(digits);
        }
        compiled.setRoundingMode(pattern.matches("D\\d*") ? RoundingMode.UNNECESSARY : RoundingMode.HALF_UP);
        compiled.setParseBigDecimal(true);
        return compiled;
    }

    /** The number, or its text as Java writes it. */
    Object parse(String text) {
        if (format == null) {
            if (locale.equals(Locale.ROOT) || text.matches("NaN|-?Infinity")) {
                return text;
            }
            require(grouped.matcher(text).matches());
            return text.replace('\u2212', '-')
                    .replace(symbols.getDecimalSeparator(), 'x')
                    .replaceAll("[^-+\\deEx]", "")
                    .replace('x', '.');
        }
        // DecimalFormat itself takes thousands marks anywhere, and only the very kind of space that it writes.
        Matcher digits = DIGITS.matcher(text);
        require(digits.find() && grouped.matcher(digits.group()).matches());
        String affix = format.getPositivePrefix() + format.getPositiveSuffix();
        String space = affix.chars()
                .filter(Character::isSpaceChar)
                .mapToObj(Character::toString)
                .findFirst()
                .orElse(" ");
        String exact = text.substring(0, digits.start()).replaceAll("\\h", space)
                + digits.group().replaceAll("\\h", "")
                + text.substring(digits.end()).replaceAll("\\h", space);
        ParsePosition position = new ParsePosition(0);
        Number number = ((DecimalFormat) format.clone()).parse(exact, position);
        require(position.getIndex() == exact.length());
        return number;
    }

    String format(Number number) {
        if (format == null || !Double.isFinite(number.doubleValue())) {
            return Conversions.toText(number).replace('.', symbols.getDecimalSeparator());
        }
        try {
            return ((DecimalFormat) format.clone()).format(Conversions.convert(number, ValueType.DECIMAL));
        } catch (ArithmeticException e) {
            throw new BadValueException("the number is not whole");
        }
    }

    private void require(boolean fits) {
        if (!fits) {
            throw new BadValueException(
                    "the text is not a number" + (pattern.isEmpty() ? "" : " of the form " + pattern)
                            + (locale.equals(Locale.ROOT) ? "" : " in " + locale.toLanguageTag()));
        }
    }
}
