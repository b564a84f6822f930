package io.github.camelpipeline.internal.database.generic;

import io.github.camelpipeline.rows.ValueType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** Dates and times for drivers that lack java.time. They pass through a UTC calendar, which skips no hour. */
@SuppressWarnings("JavaUtilDate")
final class JdbcTimes {
    private JdbcTimes() {}

    static @Nullable Object get(ResultSet result, int index, ValueType type) throws SQLException {
        Calendar calendar = utc();
        java.util.Date value =
                switch (type) {
                    case DATE -> result.getDate(index, calendar);
                    case TIME -> result.getTime(index, calendar);
                    default -> result.getTimestamp(index, calendar);
                };
        if (value == null) {
            return null;
        }
        calendar.setTimeInMillis(value.getTime());
        LocalTime time = LocalTime.of(
                calendar.get(Calendar.HOUR_OF_DAY),
                calendar.get(Calendar.MINUTE),
                calendar.get(Calendar.SECOND),
                value instanceof Timestamp exact ? exact.getNanos() : calendar.get(Calendar.MILLISECOND) * 1_000_000);
        if (type == ValueType.TIME) {
            return time;
        }
        LocalDate date = LocalDate.of(
                calendar.get(Calendar.YEAR), calendar.get(Calendar.MONTH) + 1, calendar.get(Calendar.DAY_OF_MONTH));
        return type == ValueType.DATE ? date : date.atTime(time);
    }

    /** Binds the value and says so, unless the java.sql classes cannot carry it exactly. */
    static boolean bind(PreparedStatement statement, int index, Object value) throws SQLException {
        if (value instanceof LocalDate date && fits(date)) {
            statement.setDate(index, new java.sql.Date(millis(date.atStartOfDay())), utc());
        } else if (value instanceof LocalTime time && time.toNanoOfDay() % 1_000_000 == 0) {
            statement.setTime(index, new Time(time.toNanoOfDay() / 1_000_000), utc());
        } else if (value instanceof LocalDateTime local && fits(local.toLocalDate())) {
            Timestamp timestamp = new Timestamp(millis(local));
            timestamp.setNanos(local.get(ChronoField.NANO_OF_SECOND));
            statement.setTimestamp(index, timestamp, utc());
        } else {
            return false;
        }
        return true;
    }

    /** The calendar of java.sql has no year 0, and leaves out ten days of October 1582. */
    private static boolean fits(LocalDate date) {
        boolean leftOut = date.isAfter(LocalDate.of(1582, 10, 4)) && date.isBefore(LocalDate.of(1582, 10, 15));
        return date.getYear() >= 1 && date.getYear() <= 9999 && !leftOut;
    }

    private static long millis(LocalDateTime local) {
        Calendar calendar = utc();
        calendar.clear();
        calendar.set(local.getYear(), local.getMonthValue() - 1, local.getDayOfMonth());
        return calendar.getTimeInMillis() + local.toLocalTime().toSecondOfDay() * 1000L;
    }

    private static Calendar utc() {
        return new GregorianCalendar(TimeZone.getTimeZone(ZoneOffset.UTC), Locale.ROOT);
    }
}
