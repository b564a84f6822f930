package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.file.DateText.Order;
import io.github.camelpipeline.internal.file.NumberText.Mark;
import java.util.List;

/** What the text of one column shows of its decimal mark and its date order. */
final class ColumnEvidence {
    final Votes<Mark> marks = new Votes<>(List.of(Mark.values()), NumberText::plain);
    final Votes<Order> orders;
    final NumberSpellings numbers = new NumberSpellings();
    final DateSpellings dates = new DateSpellings();

    private long numberCount;
    private long dateCount;
    private long otherCount;

    ColumnEvidence(DateText dateText) {
        orders = new Votes<>(List.of(Order.values()), dateText::read);
    }

    void see(String text, long line) {
        if (text.isEmpty() || text.equals("NULL")) {
            return;
        }
        if (NumberText.isSmallWhole(text) || (NumberText.isNumber(text) && marks.add(text, line))) {
            numberCount++;
            numbers.see(text);
        } else if (!Character.isDigit(text.charAt(0))) {
            otherCount++;
        } else if (text.length() >= 10 && text.charAt(4) == '-' && NumberText.areDigits(text, 0, 4)) {
            // The year comes first, so there is nothing to learn, and parsing would only cost time.
            dateCount++;
        } else if (orders.add(text, line)) {
            dateCount++;
            dates.see(text);
        } else {
            otherCount++;
        }
    }

    boolean isEnough() {
        return marks.isEnough() || orders.isEnough();
    }

    boolean isMostlyText() {
        return otherCount > numberCount + dateCount;
    }

    boolean hasOnlyNumbers() {
        return otherCount + dateCount == 0;
    }

    boolean hasOnlyDates() {
        return otherCount + numberCount == 0;
    }
}
