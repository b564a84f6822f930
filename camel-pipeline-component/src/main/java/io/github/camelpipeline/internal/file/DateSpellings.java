package io.github.camelpipeline.internal.file;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** How a column's dates and times are spelled. It tells them from versions, codes and spans that only parse as dates. */
final class DateSpellings {
    private static final Pattern SHORT_POINTS = Pattern.compile("\\d{1,2}\\.\\d{1,2}\\.\\d{1,2}");
    /** As in 2024.1.3, or with a year that no ordinary table has. */
    private static final Pattern VERSION =
            Pattern.compile("\\d{4}\\.(\\d\\.\\d+|\\d+\\.\\d)|\\d\\d?[-./]\\d\\d?[-./](?!1[5-9]|2[01]|9999)\\d{4}");
    /** As in 10:00-12:00, whose end would pass for an offset. */
    private static final Pattern SPAN =
            Pattern.compile("(^|\\h)\\d\\d?:\\d\\d[ apmAPM.]*-\\d\\d(:\\d\\d)?$|-\\d\\d:\\d\\d:\\d\\d$");

    private static final Pattern CODE_NAME =
            Pattern.compile("(?i)(?!.*dat).*(version|release|build|firmware|chapter|section|code|sku|part|lot).*");

    private final Set<String> forms = new HashSet<>();
    private boolean other;
    private boolean onlyShort = true;
    private boolean dayOrZero;

    /** Takes text that is a date in some order, or a time. */
    void see(String text) {
        if (DateText.iso(text) != null) {
            forms.add("Y-");
            onlyShort = false;
            return;
        }
        other |= SPAN.matcher(text).find();
        if (DateText.time(text) != null) {
            onlyShort = false;
            return;
        }
        String date = DateText.withoutTime(text);
        boolean bare = date.length() == text.length();
        other |= bare && VERSION.matcher(date).matches();
        if (bare && SHORT_POINTS.matcher(date).matches()) {
            other |= date.length() < "dd.mm.yy".length();
            dayOrZero |= date.startsWith("0") || date.contains(".0") || date.compareTo("13") > 0;
        } else {
            dayOrZero = true;
        }
        onlyShort &= bare && date.length() <= "dd.mm.yy".length() && date.indexOf('/') < 0;
        forms.add(form(date));
    }

    /** Where the month has a name, no spelling can be mistaken for another. */
    private static String form(String date) {
        if (date.chars().anyMatch(Character::isLetter)) {
            return "named";
        }
        int digits = 0;
        while (digits < date.length() && Character.isDigit(date.charAt(digits))) {
            digits++;
        }
        return (digits > 2 ? "Y" : "") + date.substring(digits, Math.min(digits + 1, date.length()));
    }

    /** Whether the values are dates or times in one convention, and nothing else as likely. */
    boolean areDates(String column, char delimiter) {
        boolean versionLike = forms.contains(".")
                && !dayOrZero
                && delimiter != ';'
                && !column.toLowerCase(Locale.ROOT).contains("dat");
        return !other
                && forms.size() < 2
                && !(onlyShort && (versionLike || CODE_NAME.matcher(column).matches()));
    }
}
