package io.github.camelpipeline.dsl;

import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;

/** The cleansing operations for dates and times, in the order of their calls. */
public final class TimeOperations extends Operations {
    TimeOperations() {}

    public TimeOperations toUtc() {
        return add(this, "toUtc");
    }

    public TimeOperations stripTime() {
        return add(this, "stripTime");
    }

    public TimeOperations roundToMinute() {
        return add(this, "roundToMinute");
    }

    public TimeOperations roundToHour() {
        return add(this, "roundToHour");
    }

    public TimeOperations roundToDay() {
        return add(this, "roundToDay");
    }

    public TimeOperations specifyKind(ZoneId zone) {
        return add(this, "specifyKind", zone);
    }

    public TimeOperations toLocal(ZoneId zone) {
        return add(this, "toLocal", zone);
    }

    public TimeOperations truncate(ChronoUnit unit) {
        return add(this, "truncate", unit);
    }

    public TimeOperations clamp(Temporal earliest, Temporal latest) {
        return add(this, "clamp", earliest, latest);
    }

    public TimeOperations defaultIfMinValue(Temporal value) {
        return add(this, "defaultIfMinValue", value);
    }

    public TimeOperations defaultIfMaxValue(Temporal value) {
        return add(this, "defaultIfMaxValue", value);
    }

    public TimeOperations defaultIfNull(Temporal value) {
        return add(this, "defaultIfNull", value);
    }
}
