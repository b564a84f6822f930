package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.column.EncodedColumn;
import io.github.camelpipeline.internal.column.Encoding;
import io.github.camelpipeline.internal.database.Utf8Text;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.MalformedText;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's text, and the types that travel as text because Java lacks them. */
final class TextMappings {
    private TextMappings() {}

    /** A bare cast would keep the column's name, and ORDER BY would then sort the text. */
    static String asText(String quotedName) {
        return "(" + quotedName + "::text || '')";
    }

    /** text, varchar, char, json and jsonb. */
    static class Text extends PostgresMapping {
        private final boolean unchecked;
        private final boolean jsonb;

        /**
         * A database whose text is {@code unchecked} may hold any bytes. Its server would fail a whole query on the
         * first that are not UTF-8, so we fetch the bytes and decode them.
         */
        Text(TableColumn column, boolean unchecked) {
            super(column, column.type() == ValueType.TEXT && !unchecked ? BinaryForm.TEXT : null);
            this.unchecked = unchecked;
            this.jsonb = column.typeName().equals("jsonb");
        }

        @Override
        public String select(String quotedName) {
            // Unlike a cast, concat keeps the padding of a char.
            return unchecked
                    ? "CASE WHEN " + quotedName + " IS NOT NULL THEN convert_to(concat(" + quotedName
                            + "), 'SQL_ASCII') END"
                    : quotedName;
        }

        @Override
        public @Nullable Object read(ResultSet result, int index) throws SQLException {
            if (!unchecked) {
                return result.getString(index);
            }
            byte[] bytes = result.getBytes(index);
            return bytes == null ? null : MalformedText.decode(bytes);
        }

        @Override
        public boolean loads(Encoding encoding) {
            return super.loads(encoding) || (encoding instanceof Utf8Text && super.loads(BinaryForm.TEXT));
        }

        @Override
        public boolean fits(EncodedColumn values, int row) {
            return values.encoding() instanceof Utf8Text
                    ? Utf8Text.fits(values, row, column.size())
                    : super.fits(values, row);
        }

        @Override
        public Object convert(Object value) {
            return Literals.storable(value instanceof String text ? text : (String) super.convert(value));
        }

        @Override
        public Comparison compare(String quotedName, String operator, Object value) {
            if (!(value instanceof MalformedText malformed)) {
                return super.compare(quotedName, operator, value);
            }
            // The driver sends only UTF-8 as text. The function's own collation would compete with the column's.
            String cast = column.jdbcType() == Types.CHAR ? "::bpchar" : "";
            return new Comparison(
                    quotedName + " " + operator + " (convert_from(?, 'SQL_ASCII') COLLATE \"default\")" + cast,
                    List.of(malformed.bytes()));
        }

        @Override
        public Comparison isAnyOf(String quotedName, List<Object> values) {
            return values.stream().anyMatch(MalformedText.class::isInstance)
                    ? equalsAnyOf(quotedName, values)
                    : super.isAnyOf(quotedName, values);
        }

        @Override
        void writeBinary(CopyBuffer out, Object value) throws SQLException {
            // The first byte of a jsonb is the format's version.
            out.sizedText(jsonb ? "\1" + value : (String) value);
        }
    }

    /** Any type that Java lacks, as the server's text. The driver would reprint a binary result in its own way. */
    static class Other extends Text {
        private static final Pattern FRACTION_DIGITS =
                Pattern.compile("(?:numeric\\(\\d+,|(?:time|timestamp|interval[a-z ]*)\\()(\\d+)\\).*");
        private static final int LONGEST_NAME = 63;

        /** Finds a number with more digits after the point than the type keeps; null if it keeps all. */
        private final @Nullable Pattern excess;

        Other(TableColumn column, boolean unchecked) {
            super(column, unchecked);
            Matcher declared = FRACTION_DIGITS.matcher(column.typeName());
            String digits = declared.matches()
                    ? declared.group(1)
                    : column.typeName().matches("time.*|interval.*|ts(tz)?(multi)?range.*") ? "6" : null;
            this.excess = digits == null ? null : Pattern.compile("\\.\\d{" + digits + "}0*+[1-9]");
        }

        @Override
        public String select(String quotedName) {
            return super.select(TextSettings.whilePrinting(printed(quotedName)));
        }

        String printed(String quotedName) {
            return asText(quotedName);
        }

        @Override
        public Object convert(Object value) {
            String text =
                    column.jdbcType() == Types.ARRAY ? Literals.array(value, column.typeName()) : Literals.of(value);
            // The server cuts these two types without a word.
            if ((column.typeName().equals("name") && utf8Length(text) > LONGEST_NAME)
                    || (column.typeName().equals("\"char\"")
                            && utf8Length(text) > 1
                            && !text.matches("\\\\[0-7]{3}"))) {
                throw new BadValueException("the value is too long for the type " + column.typeName());
            }
            return Literals.storable(text);
        }

        @Override
        public boolean rounds(Object given, Object converted) {
            return excess != null && excess.matcher((String) converted).find();
        }

        @Override
        boolean hasBinaryForm() {
            return false;
        }

        private static int utf8Length(String text) {
            return text.getBytes(StandardCharsets.UTF_8).length;
        }
    }

    /** bit and bit varying. As text, the number 10 would be taken for the bits of 2. */
    static final class Bits extends Other {
        private final int length;

        Bits(TableColumn column, boolean unchecked) {
            super(column, unchecked);
            String name = column.typeName();
            this.length = name.startsWith("bit(") ? Integer.parseInt(name.replaceAll("\\D", "")) : 0;
        }

        @Override
        public boolean readsBits() {
            return true;
        }

        @Override
        public Object convert(Object value) {
            if (!(value instanceof Number || value instanceof Boolean)) {
                return super.convert(value);
            }
            BigInteger number = (BigInteger) Conversions.convert(value, ValueType.BIG_INTEGER);
            if (number.signum() < 0) {
                throw new BadValueException("the number is out of range");
            }
            String bits = number.toString(2);
            return "0".repeat(Math.max(0, length - bits.length())) + bits;
        }
    }

    /** money and arrays of it, which travel as numbers because lc_monetary decides what their text means. */
    static final class Money extends Other {
        private static final Pattern DOLLARS = Pattern.compile("\\$(\\d{1,3}(?:,\\d{3})*\\.\\d\\d)(?!\\d)");
        private static final Pattern BELOW_CENTS = Pattern.compile("\\.\\d\\d0*+[1-9]");

        private final String brackets;

        Money(TableColumn column, boolean unchecked) {
            super(column, unchecked);
            this.brackets = column.jdbcType() == Types.ARRAY ? "[]" : "";
        }

        /** The C locale's dollars stay as they are printed, since stored row hashes were made of that text. */
        @Override
        String printed(String quotedName) {
            return "CASE WHEN (-1234.5)::money::text = '-$1,234.50' THEN " + quotedName + "::text ELSE " + quotedName
                    + "::numeric" + brackets + "::text END";
        }

        @Override
        public Object convert(Object value) {
            return DOLLARS.matcher((String) super.convert(value))
                    .replaceAll(amount -> amount.group(1).replace(",", ""));
        }

        @Override
        public boolean rounds(Object given, Object converted) {
            return BELOW_CENTS.matcher((String) converted).find();
        }

        @Override
        public String placeholder() {
            return "?::numeric" + brackets + "::money" + brackets;
        }
    }

    /**
     * Arrays and ranges of timestamps. Left to the server, a time without an offset would take the session's zone, and
     * one with an offset would lose it in a type that has none.
     */
    static final class Timestamps extends Other {
        private static final Pattern TIMESTAMP = Pattern.compile(
                "(?<![\\d+-])\\d{4}-\\d\\d-\\d\\d(?:[ T]\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(Z|[+-]\\d\\d(?::?\\d\\d){0,2})?)?"
                        + "(?=\\\\*\"|\\s*[,)\\]}])");

        private final boolean zoned;

        Timestamps(TableColumn column, boolean unchecked) {
            super(column, unchecked);
            this.zoned =
                    column.typeName().startsWith("tstz") || column.typeName().contains("with time zone");
        }

        @Override
        public Object convert(Object value) {
            ValueType wanted = zoned ? ValueType.OFFSET_DATE_TIME : ValueType.DATE_TIME;
            return TIMESTAMP
                    .matcher((String) super.convert(value))
                    .replaceAll(time -> zoned == (time.group(1) != null)
                            ? time.group()
                            : Literals.of(Conversions.convert(time.group(), wanted)));
        }
    }
}
