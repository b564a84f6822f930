package io.github.camelpipeline.internal.database.postgresql;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.sql.SQLException;

/** The binary form of numeric: a header, then digits in base 10,000 that are aligned at the decimal point. */
final class BinaryNumeric {
    private static final int BASE = 10_000;
    private static final int[] TENS = {1, 10, 100, 1000};
    private static final int NEGATIVE = 0x4000;
    private static final int NAN = 0xC000;
    private static final int INFINITY = 0xD000;
    private static final int NEGATIVE_INFINITY = 0xF000;

    private BinaryNumeric() {}

    static void write(CopyBuffer out, Object value) throws SQLException {
        if (value instanceof Double special) {
            int infinity = special > 0 ? INFINITY : NEGATIVE_INFINITY;
            header(out, 0, 0, special.isNaN() ? NAN : infinity, 0);
            return;
        }
        BigDecimal given = (BigDecimal) value;
        BigDecimal number = given.scale() < 0 ? given.setScale(0, RoundingMode.UNNECESSARY) : given;
        int scale = number.scale();
        int padding = -scale & 3;
        int digits = number.precision() + padding;
        int groups = (digits + 3) / 4;
        header(out, groups, groups - 1 - (scale + padding) / 4, number.signum() < 0 ? NEGATIVE : 0, scale);
        if (digits <= 18) {
            writeGroups(out, Math.abs(number.scaleByPowerOfTen(scale).longValue()) * TENS[padding], groups);
            return;
        }
        String text = "0".repeat(groups * 4 - digits) + number.unscaledValue().abs() + "0".repeat(padding);
        for (int at = 0; at < text.length(); at += 4) {
            out.int16(Integer.parseInt(text, at, at + 4, 10));
        }
    }

    /** Whether a number in this form surely has no more digits, before or after the point, than a column keeps. */
    static boolean fits(byte[] bytes, int from, int precision, int scale) {
        if (precision == 0) {
            return true;
        }
        ByteBuffer number = ByteBuffer.wrap(bytes);
        int groups = number.getShort(from);
        int weight = number.getShort(from + 2);
        int sign = number.getShort(from + 4) & 0xFFFF;
        if ((sign != 0 && sign != NEGATIVE) || number.getShort(from + 6) > scale) {
            return false;
        }
        if (groups == 0) {
            return true;
        }
        int first = number.getShort(from + 8);
        int digitsOfFirst = first >= 1000 ? 4 : first >= 100 ? 3 : first >= 10 ? 2 : 1;
        return 4 * weight + digitsOfFirst <= precision - scale;
    }

    private static void writeGroups(CopyBuffer out, long digits, int groups) throws SQLException {
        if (groups > 1) {
            writeGroups(out, digits / BASE, groups - 1);
        }
        out.int16((int) (digits % BASE));
    }

    private static void header(CopyBuffer out, int groups, int weight, int sign, int scale) throws SQLException {
        out.int32(8 + 2 * groups).int16(groups).int16(weight).int16(sign).int16(scale);
    }
}
