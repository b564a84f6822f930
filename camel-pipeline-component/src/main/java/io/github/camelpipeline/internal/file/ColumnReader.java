package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.file.DateText.Order;
import io.github.camelpipeline.internal.file.NumberText.Mark;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a column's text as the type that it is going to. What it cannot read is left for the writer to judge. */
final class ColumnReader {
    private static final Logger LOG = LoggerFactory.getLogger(ColumnReader.class);
    private static final Set<String> YES =
            Set.of("true", "yes", "ja", "wahr", "waar", "oui", "vrai", "si", "sí", "sì", "sim", "verdadero", "vero");
    private static final Set<String> NO =
            Set.of("false", "no", "nein", "falsch", "nee", "onwaar", "non", "faux", "não", "nao", "falso");
    /** Spreadsheets show a longer number with an exponent, and save only the digits that they show. */
    private static final int SHOWN_DIGITS = 11;

    private final FileColumn column;
    private final TableColumn target;
    private final ValueType type;
    private final ColumnFormat<Mark> numbers;
    private final ColumnFormat<Order> dates;

    ColumnReader(FileColumn column, TableColumn target) {
        FileOptions options = column.file().options();
        this.column = column;
        this.target = target;
        this.type = target.type();
        this.numbers = new ColumnFormat<>(
                column,
                "decimalMark",
                options.getDecimalMark(),
                List.of(Mark.values()),
                NumberText::plain,
                this::likelyMark);
        DateText text = new DateText(
                options.getTwoDigitYearFrom(),
                ColumnFormat.chosen("dateOrder", options.getDateOrder(), List.of(Order.values()), column.name())
                        .isPresent());
        // Nobody puts the month first and points between.
        this.dates = new ColumnFormat<>(
                column,
                "dateOrder",
                options.getDateOrder(),
                List.of(Order.values()),
                text::read,
                open -> open.matches("\\d+\\..*") ? Optional.of(Order.DMY) : Optional.empty());
    }

    /** Whether text for this type needs any reading. */
    static boolean reads(ValueType type) {
        return type != ValueType.TEXT && type != ValueType.JSON && type != ValueType.OTHER;
    }

    static @Nullable Boolean truth(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        return YES.contains(word) ? Boolean.TRUE : NO.contains(word) ? Boolean.FALSE : null;
    }

    /** Also of the spaces that do not break, which spreadsheets leave behind. */
    static String strip(String text) {
        return text.isEmpty() || (isPlain(text.charAt(0)) && isPlain(text.charAt(text.length() - 1)))
                ? text
                : text.replace('\u00A0', ' ').replace('\u202F', ' ').strip();
    }

    private static boolean isPlain(char character) {
        return character > ' ' && character < 0x7F;
    }

    /** The value, or a {@link BadValueException} if it is in another format than its column. */
    @Nullable
    Object read(String cell) {
        String text = strip(cell);
        if (text.isEmpty() || text.equalsIgnoreCase("NULL")) {
            return null;
        }
        Object value =
                switch (type) {
                    case INTEGER, LONG, BIG_INTEGER, DECIMAL, FLOAT, DOUBLE -> number(text);
                    case DATE, DATE_TIME, OFFSET_DATE_TIME -> date(text);
                    case TIME, OFFSET_TIME -> DateText.time(text);
                    case BOOLEAN -> text.length() == 1 ? letter(text.charAt(0)) : truth(text);
                    case UUID -> uuid(text);
                    default -> null;
                };
        return value != null ? value : text;
    }

    private static @Nullable Boolean letter(char letter) {
        return "tTyY1".indexOf(letter) >= 0 ? Boolean.TRUE : "fFnN0".indexOf(letter) >= 0 ? Boolean.FALSE : null;
    }

    private static @Nullable UUID uuid(String text) {
        try {
            return text.length() == 36
                            && text.charAt(8) == '-'
                            && text.charAt(13) == '-'
                            && text.charAt(18) == '-'
                            && text.charAt(23) == '-'
                            && text.indexOf('+') < 0
                    ? UUID.fromString(text)
                    : null;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    private @Nullable Object date(String text) {
        Object iso = DateText.iso(text);
        return iso != null ? iso : dates.read(text);
    }

    private @Nullable Object number(String text) {
        if (type.isWholeNumber() && NumberText.isSmallWhole(text)) {
            long whole = Long.parseLong(text);
            if (type == ValueType.INTEGER && whole == (int) whole) {
                return (int) whole;
            }
            return whole;
        }
        String plain = (String) (NumberText.isSmallWhole(text) ? text : numbers.read(text));
        if (plain == null || type == ValueType.FLOAT || type == ValueType.DOUBLE) {
            // As text it keeps the sign of -0.
            return plain;
        }
        BigDecimal number = new BigDecimal(plain);
        if (number.scale() < 0 && type.isWholeNumber() && number.precision() - number.scale() > SHOWN_DIGITS) {
            throw new BadValueException(
                    "the number has an exponent in place of its last digits, as a spreadsheet saves long numbers");
        }
        return number;
    }

    /** For a column whose numbers all look like 1.234 or like 1,234. */
    private Optional<Mark> likelyMark(String text) {
        boolean point = text.indexOf('.') >= 0;
        char delimiter = column.file().delimiter();
        if (point && delimiter == ',') {
            return Optional.of(Mark.POINT);
        }
        if (type.isWholeNumber()) {
            boolean grouped = column.find(each -> each.matches(".*[.,](?!000)\\d{3}\\D*")) > 0
                    && column.find(each -> each.matches("-?\\d{4,}")) == 0;
            return grouped ? Optional.of(point ? Mark.COMMA : Mark.POINT) : Optional.empty();
        }
        if (point && delimiter != ';' && (type != ValueType.DECIMAL || target.scale() < 0 || target.scale() >= 3)) {
            LOG.warn(
                    "The points in column {} of {} are read as decimal points. Set decimalMark=comma if they mark thousands",
                    column.name(),
                    column.file().name());
            return Optional.of(Mark.POINT);
        }
        return Optional.empty();
    }
}
