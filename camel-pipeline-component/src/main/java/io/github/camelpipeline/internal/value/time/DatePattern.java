package io.github.camelpipeline.internal.value.time;

import io.github.camelpipeline.internal.value.error.BadValueException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.FormatStyle;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A date and time pattern as .NET writes them, such as {@code yyyyMMdd HH:mm:ss.fff}. */
public final class DatePattern {
    private static final Pattern PIECE = Pattern.compile("'[^']*'|\"[^\"]*\"|\\\\.|\\.F+|(.)\\1*");

    private static final Pattern JAVA_PIECE = Pattern.compile("y+|h+|(?:'[^']*'|[^yh])+");

    private final String pattern;
    private final DateTimeFormatter formatter;

    private DatePattern(String pattern, DateTimeFormatter formatter) {
        this.pattern = pattern;
        this.formatter = formatter.withResolverStyle(ResolverStyle.STRICT);
    }

    /** A pattern of Java's, unless it has letters that only .NET has. G and d are a locale's usual forms. */
    public static DatePattern ofEither(String pattern, Locale given) {
        Locale locale = given.equals(Locale.ROOT) ? Locale.US : given;
        if (pattern.replaceAll("'[^']*'", "").matches(".*(f|FF|\\.F|t|ddd|:ssK|zzz).*")) {
            return new DatePattern(pattern, new DatePattern(pattern).formatter.withLocale(locale));
        }
        String java = !pattern.matches("[Gd]")
                ? pattern
                : DateTimeFormatterBuilder.getLocalizedDateTimePattern(
                                FormatStyle.SHORT,
                                pattern.equals("G") ? FormatStyle.MEDIUM : null,
                                IsoChronology.INSTANCE,
                                locale)
                        .replaceAll("y+,?", "yyyy")
                        .replace('\u202F', ' ');
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        String letters = java.replaceAll("'[^']*'", "");
        for (Matcher next = JAVA_PIECE.matcher(java); next.find(); ) {
            String piece = next.group();
            if (piece.equals("yy") && !letters.contains("G")) {
                builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1950);
            } else if (piece.startsWith("y") && !letters.contains("G")) {
                // A strict yyyy would want an era, and uuuu takes no other.
                builder.appendPattern(piece.replace('y', 'u'));
            } else if (piece.startsWith("h") && !letters.matches(".*[aB].*")) {
                // Java would drop the time for want of AM or PM.
                builder.appendPattern(piece.replace('h', 'H'));
            } else {
                builder.appendPattern(piece);
            }
        }
        return new DatePattern(pattern, builder.toFormatter(locale));
    }

    public DatePattern(String pattern) {
        this.pattern = pattern;
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        for (Matcher piece = PIECE.matcher(pattern); piece.find(); ) {
            append(builder, piece.group());
        }
        this.formatter = builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
    }

    private void append(DateTimeFormatterBuilder builder, String piece) {
        int length = piece.length();
        switch (piece.charAt(0)) {
            case '\'', '"' -> builder.appendLiteral(length > 1 ? piece.substring(1, length - 1) : piece);
            case '\\' -> builder.appendLiteral(piece.substring(length - 1));
            case 'y' -> {
                if (length <= 2) {
                    builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1950);
                } else {
                    builder.appendValue(ChronoField.YEAR, 4);
                }
            }
            case 'd' -> builder.appendPattern(length > 2 ? "E".repeat(Math.min(length, 4)) : piece);
            case 'M', 'H', 'm', 's' -> builder.appendPattern(piece);
            // Without tt, .NET takes the hours of a 12-hour clock to be before noon; most who write it mean HH.
            case 'h' -> builder.appendPattern(pattern.contains("t") ? piece : "H".repeat(length));
            case 'f', 'S' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, length, length, false);
            case 'F' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, 0, length, false);
            case 't' -> builder.appendPattern("a");
            case 'z' -> builder.appendPattern(length > 2 ? "xxx" : "x");
            case 'K' -> builder.appendPattern("[XXX]");
            default -> {
                if (piece.startsWith(".F")) {
                    builder.appendFraction(ChronoField.NANO_OF_SECOND, 0, length - 1, true);
                } else {
                    builder.appendLiteral(piece);
                }
            }
        }
    }

    /** The date, time or both that the text stands for. */
    public Object parse(String text) {
        try {
            return formatter.parseBest(
                    text.strip(),
                    OffsetDateTime::from,
                    LocalDateTime::from,
                    LocalDate::from,
                    OffsetTime::from,
                    LocalTime::from);
        } catch (DateTimeParseException e) {
            throw new BadValueException("the text is not a date or time of the form " + pattern);
        }
    }

    public String format(TemporalAccessor time) {
        try {
            return formatter.format(time instanceof LocalDate date ? date.atStartOfDay() : time);
        } catch (DateTimeException e) {
            throw new BadValueException("the value lacks a part of the form " + pattern);
        }
    }
}
