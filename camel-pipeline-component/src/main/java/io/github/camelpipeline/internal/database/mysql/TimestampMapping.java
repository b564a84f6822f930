package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * TIMESTAMP, an instant that the server shows and compares as the wall clock of the session's zone. That clock repeats
 * an hour when summer time ends, so we read and compare seconds since 1970.
 */
final class TimestampMapping extends MySqlMapping {
    /** More than any inhabited zone has put its clocks back at once. */
    static final int SHIFT_HOURS = 4;

    private static final String LOCAL = "CONVERT_TZ(CAST(? AS DATETIME(6)), '+00:00', @@session.time_zone)";
    private static final String SHIFT = "INTERVAL " + SHIFT_HOURS + " HOUR";

    /** Between these, every server converts an instant and its neighbours to any zone. */
    private static final OffsetDateTime FIRST = OffsetDateTime.parse("1970-01-03T00:00Z");

    private static final OffsetDateTime LAST = OffsetDateTime.parse("2038-01-17T00:00Z");

    TimestampMapping(TableColumn column) {
        super(column);
    }

    @Override
    public String select(String quotedName) {
        return "IF(" + quotedName + " IS NULL, NULL, COALESCE(UNIX_TIMESTAMP(" + quotedName + "), 0))";
    }

    @Override
    public @Nullable Object read(ResultSet result, int index) throws SQLException {
        String text = result.getString(index);
        return text == null ? null : Temporals.parse(text, type);
    }

    @Override
    public Object convert(Object value) {
        return Temporals.convert(value, type);
    }

    /** It would store the present time. */
    @Override
    public boolean replacesNull() {
        return !column.nullable();
    }

    @Override
    public String placeholder() {
        return "REPLACE(" + LOCAL + ", '" + Temporals.ZERO_STAND_IN + "', '" + Temporals.ZERO + "')";
    }

    @Override
    void writeField(RowStream out, Object value) {
        Temporals.print(out.plain(), value, type);
    }

    @Override
    Object parameter(Object value) {
        return value instanceof BigDecimal ? value : Temporals.format(value, type);
    }

    /**
     * The seconds decide. Bounds on the wall clock let the server use an index; near a change of the clocks they are
     * wider by that change. The session's zone stays as it is, since a user's filter or view may depend on it.
     */
    @Override
    public Comparison compare(String quotedName, String operator, Object value) {
        OffsetDateTime instant = value instanceof OffsetDateTime given ? given : Instant.EPOCH.atOffset(ZoneOffset.UTC);
        StringBuilder sql = new StringBuilder("(" + select(quotedName) + " " + operator + " ?");
        List<Object> values = new ArrayList<>();
        values.add(BigDecimal.valueOf(instant.toEpochSecond()).add(BigDecimal.valueOf(instant.getNano() / 1000, 6)));
        if (!operator.startsWith("<") && instant.isAfter(FIRST)) {
            OffsetDateTime from = instant.isBefore(LAST) ? instant : LAST;
            sql.append(" AND " + quotedName + " >= LEAST(" + LOCAL + ", " + LOCAL + " - " + SHIFT + ")");
            values.addAll(List.of(from, from.plusHours(SHIFT_HOURS)));
        }
        if (Set.of("<", "<=", "=").contains(operator) && instant.isBefore(LAST)) {
            OffsetDateTime to = instant.isAfter(FIRST) ? instant : FIRST;
            sql.append(" AND " + quotedName + " <= GREATEST(" + LOCAL + ", " + LOCAL + " + " + SHIFT + ")");
            values.addAll(List.of(to, to.minusHours(SHIFT_HOURS)));
        }
        return new Comparison(sql + ")", values);
    }

    @Override
    public Comparison isAnyOf(String quotedName, List<Object> values) {
        return equalsAnyOf(quotedName, values);
    }

    /** Finds the zero timestamp. */
    @Override
    public List<String> extremes(String quotedName) {
        return List.of("MIN(" + quotedName + ")");
    }
}
