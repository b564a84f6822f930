package io.github.camelpipeline.internal.file;

import java.util.stream.DoubleStream;

/** Recognises a total by its numbers, whatever its label says. It sees every row, so it reads each cell only once. */
final class ColumnSums {
    /** A sum of fewer numbers is too often chance, as in 10, 20, 30. */
    private static final int FEWEST_TERMS = 3;

    private static final int MOST_COLUMNS = 50;
    private static final int LONGEST_NUMBER = 40;
    /** A sum that is this many times its largest term is no chance. */
    private static final int TOWERING = 10;
    /** Where terms cancel out, a sum of one digit is too often chance. */
    private static final int LEAST_DISTINCTIVE = 10;
    /** A spreadsheet adds its numbers before it rounds them, so its total may be off by this share. */
    private static final double ROUNDING = 1e-4;

    private static final double ARITHMETIC_ERROR = 1e-9;
    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> power * 10).limit(LONGEST_NUMBER).toArray();

    /** How well a line's numbers match the sums of those above it, from worst to best. */
    enum Match {
        NONE,
        /** Enough for a line at the end of the file. */
        LIKELY,
        /** Enough for a line anywhere. */
        CERTAIN
    }

    private final Sums withPoint = new Sums();
    private final Sums withComma = new Sums();

    /** Compares the line with the sums so far, and adds it to them. */
    Match add(Line line) {
        int width = Math.min(MOST_COLUMNS, line.cells().length);
        for (int cell = 0; cell < width; cell++) {
            Object value = line.cells()[cell];
            if (value instanceof String text) {
                addText(cell, text);
            } else if (value instanceof Number number) {
                double amount = number.doubleValue();
                withPoint.add(cell, amount, amount);
                withComma.add(cell, amount, amount);
            }
        }
        Match point = withPoint.endLine();
        Match comma = withComma.endLine();
        return point.compareTo(comma) > 0 ? point : comma;
    }

    /** Reads the text with both decimal marks at once. It is laxer than {@link NumberText}, and allocates nothing. */
    private void addText(int cell, String text) {
        if (text.length() >= LONGEST_NUMBER) {
            return;
        }
        long digits = 0;
        int count = 0;
        int points = 0;
        int commas = 0;
        int beforeMark = 0;
        char mark = 0;
        int sign = 1;
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next >= '0' && next <= '9') {
                digits = digits * 10 + (next - '0');
                count++;
            } else if (next == '.' || next == ',') {
                points += next == '.' ? 1 : 0;
                commas += next == ',' ? 1 : 0;
                mark = next;
                beforeMark = count;
            } else if ((next == '-' || next == '(' || next == '\u2212') && (count == 0 || at == text.length() - 1)) {
                sign = -1;
            } else if (!isDecoration(next)) {
                return;
            }
        }
        if (count == 0 || count > 18) {
            return;
        }
        double whole = (double) sign * digits;
        int places = mark == 0 ? 0 : count - beforeMark;
        boolean grouped = mark == 0 || (places == 3 && (points == 0 || commas == 0));
        addReading(withPoint, cell, whole, places, mark == '.' && points == 1, grouped && points == 0);
        addReading(withComma, cell, whole, places, mark == ',' && commas == 1, grouped && commas == 0);
    }

    private static void addReading(Sums sums, int cell, double digits, int places, boolean fraction, boolean whole) {
        if (fraction || whole) {
            sums.add(cell, fraction ? digits / POWERS_OF_TEN[places] : digits, digits);
        }
    }

    private static boolean isDecoration(char next) {
        int type = Character.getType(next);
        return type == Character.CURRENCY_SYMBOL
                || type == Character.SPACE_SEPARATOR
                || next == ')'
                || next == '+'
                || next == '\''
                || next == '\u2019';
    }

    /** The sums of the columns under one decimal mark, and what the current line has shown. */
    private static final class Sums {
        private final double[] sums = new double[MOST_COLUMNS];
        private final double[] largest = new double[MOST_COLUMNS];
        private final long[] terms = new long[MOST_COLUMNS];
        private boolean convincing;
        private boolean towering;
        private boolean differs;

        /** The digits are the number without its decimal mark. */
        void add(int cell, double number, double digits) {
            double size = Math.abs(number);
            double gap = Math.abs(number - sums[cell]);
            if (gap <= size * ROUNDING && size > TOWERING * largest[cell] && terms[cell] > 0) {
                towering = true;
            } else if (gap > largest[cell] * ARITHMETIC_ERROR) {
                differs = true;
            } else if (terms[cell] >= FEWEST_TERMS && size > 0) {
                convincing |= size > largest[cell] || Math.abs(digits) >= LEAST_DISTINCTIVE;
            }
            sums[cell] += number;
            terms[cell] += size > 0 ? 1 : 0;
            if (size > largest[cell]) {
                largest[cell] = size;
            }
        }

        /** Beside a towering sum, other numbers may be averages or shares. */
        Match endLine() {
            Match match = towering && !differs
                    ? Match.CERTAIN
                    : towering || (convincing && !differs) ? Match.LIKELY : Match.NONE;
            convincing = false;
            towering = false;
            differs = false;
            return match;
        }
    }
}
