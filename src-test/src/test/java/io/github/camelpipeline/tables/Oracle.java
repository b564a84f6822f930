package io.github.camelpipeline.tables;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.tables.Outcome.FaultKind;
import io.github.camelpipeline.tables.Plan.Column;
import io.github.camelpipeline.tables.TableContents.Row;
import io.github.camelpipeline.testing.Engine;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Holds the target against the source after each run: a row has arrived once and unchanged, or else it is a dead letter. */
final class Oracle {
    private final Plan plan;
    private final SourceRows generated;
    private final Site target;
    private final SameMeaning meaning;
    private final Outcome outcome;
    private final Set<String> knownLetters = new HashSet<>();
    /** The last version of each row that was set aside, by its tag. */
    private final Map<Integer, Row> setAside = new HashMap<>();
    /** The last version of each row that arrived. */
    private final Map<Integer, Row> arrived = new HashMap<>();

    Oracle(Plan plan, SourceRows generated, Site source, Site target, Outcome outcome) {
        this.plan = plan;
        this.generated = generated;
        this.target = target;
        this.meaning = new SameMeaning(source);
        this.outcome = outcome;
    }

    /** After a refusal rows may be missing or old, but none may be wrong. */
    void check(TableContents sent, boolean refused) throws SQLException {
        TableContents stored = TableContents.read(target);
        Map<Integer, List<Row>> storedByTag = stored.rows().stream().collect(Collectors.groupingBy(Row::tag));
        Map<Integer, String> letters = newLetters();
        for (Row row : sent.rows()) {
            List<Row> copies = storedByTag.getOrDefault(row.tag(), List.of());
            storedByTag.remove(row.tag());
            if (letters.containsKey(row.tag())) {
                setAside.put(row.tag(), row);
                checkReason(row, letters.get(row.tag()));
            }
            boolean excused = refused || isSetAside(row);
            if (copies.size() > 1) {
                outcome.fault(FaultKind.DOUBLED_ROW, copies.size() + " times " + show(row));
            } else if (copies.size() == 1) {
                checkCopy(row, copies.get(0), stored, excused, letters.get(row.tag()));
            } else if (!excused) {
                outcome.fault(FaultKind.LOST_ROW, show(row));
            }
        }
        if (!refused) {
            storedByTag.values().stream()
                    .map(rows -> rows.get(0))
                    .filter(old -> sent.rows().stream().noneMatch(row -> isSetAside(row) && hasSameKey(row, old)))
                    .forEach(old -> outcome.fault(FaultKind.STALE_ROW, show(old)));
        }
    }

    /** A new row under a deleted one's key is an update to a mirror, so the old row stays if the new is set aside. */
    private boolean hasSameKey(Row row, Row old) {
        for (int i = 0; i < plan.columns.size(); i++) {
            Column column = plan.columns.get(i);
            Object sent = row.cells().get(i);
            boolean inKey = column.role() == Plan.Role.KEY || column.role() == Plan.Role.SECOND_KEY;
            if (inKey && !meaning.holds(column.source(), sent, old.cells().get(i))) {
                return false;
            }
        }
        return plan.mode == Plan.Mode.MIRROR;
    }

    /** Whether the row was set aside with the values that it has. The flag is left out, since the reader stamps it. */
    private boolean isSetAside(Row row) {
        Row letter = setAside.get(row.tag());
        int width = plan.columns.size() - (plan.mode == Plan.Mode.FLAG ? 1 : 0);
        return letter != null
                && letter.texts().subList(0, width).equals(row.texts().subList(0, width));
    }

    private void checkCopy(Row row, Row copy, TableContents stored, boolean excused, String letter) {
        String difference = difference(row, copy, stored);
        Row earlier = arrived.get(row.tag());
        if (difference != null) {
            if (!(excused && earlier != null && difference(earlier, copy, stored) == null)) {
                outcome.fault(FaultKind.CHANGED_VALUE, difference + ", in row " + row.tag());
            }
            return;
        }
        if (letter != null && (earlier == null || plan.mode != Plan.Mode.MIRROR)) {
            outcome.fault(FaultKind.DOUBLED_ROW, "arrived, and was set aside too: " + show(row) + ": " + letter);
        }
        if (arrived.put(row.tag(), row) == null) {
            if (generated.isOrdinary(row.tag())) {
                outcome.ordinaryRowsArrived++;
            } else {
                outcome.extremeRowsArrived++;
            }
        }
    }

    private String difference(Row row, Row copy, TableContents stored) {
        for (int i = 0; i < plan.columns.size(); i++) {
            Column column = plan.columns.get(i);
            Object sent = row.cells().get(i);
            Object found = copy.cells().get(i);
            if (column.role() != Plan.Role.FLAG && !meaning.holds(column.source(), sent, found)) {
                return column.name() + ": " + column.source().sql() + " " + show(row, i) + " became "
                        + stored.types().get(i) + " " + show(copy, i);
            }
        }
        return null;
    }

    /** Without this, a copy that set every row aside would pass. */
    private void checkReason(Row row, String reason) {
        outcome.badRows.add(reason + ": " + show(row));
        boolean spelledDifferently = !plan.create
                && plan.columns.stream()
                        .anyMatch(column -> column.source().family().isExotic()
                                && plan.from != plan.to
                                && column.handMade().family() != Family.TEXT);
        boolean sameTypes =
                plan.create && plan.from == plan.to && row.cells().stream().noneMatch(this::isForbidden);
        if (sameTypes || (generated.isOrdinary(row.tag()) && !spelledDifferently)) {
            outcome.fault(FaultKind.NEEDLESS_BAD_ROW, reason + ": " + show(row));
        }
    }

    /** Whether even a column of the source's own type may refuse the cell, since the target's settings rule it out. */
    private boolean isForbidden(Object cell) {
        List<String> settings = plan.targetSettings.server();
        if (cell instanceof Cells.OffCalendar date && plan.to == Engine.MARIADB) {
            // Only ALLOW_INVALID_DATES lets 31 February in, and the target never has it.
            return !date.text().contains("-00") || settings.contains("sql_mode='TRADITIONAL'");
        }
        return cell instanceof Cells.BrokenText || ("".equals(cell) && settings.contains("MODE Oracle"));
    }

    /** The reasons of the letters that the last run stored, by their rows' tags. A delete has no tag, and excuses nothing. */
    private Map<Integer, String> newLetters() throws SQLException {
        Map<Integer, String> reasons = new HashMap<>();
        if (target.find("pipeline_dead_letter") == null) {
            return reasons;
        }
        Map<String, String> letters = new LinkedHashMap<>();
        try (Statement statement = target.statement();
                ResultSet parts =
                        statement.executeQuery("SELECT id, letter FROM pipeline_dead_letter ORDER BY id, part")) {
            while (parts.next()) {
                letters.merge(parts.getString(1), parts.getString(2), String::concat);
            }
        }
        letters.forEach((id, text) -> {
            JsonNode letter = SameMeaning.json(text);
            JsonNode tag = letter.path("row").path("tag");
            if (knownLetters.add(id) && !tag.isMissingNode()) {
                JsonNode error = letter.path("error");
                reasons.put(
                        tag.asInt(),
                        error.path("column").asText("") + " "
                                + shorten(error.path("reason").asText(), 200));
            }
        });
        return reasons;
    }

    private static String show(Row row) {
        StringBuilder text = new StringBuilder("(" + row.tag());
        for (int i = 1; i < row.cells().size(); i++) {
            text.append(", ").append(show(row, i));
        }
        return text.append(')').toString();
    }

    private static String show(Row row, int column) {
        Object cell = row.cells().get(column);
        return cell instanceof String text
                ? "'" + shorten(text, 50) + "'"
                : shorten(String.valueOf(row.texts().get(column)), 70);
    }

    /** Escapes all but printable ASCII, so that look-alikes can be told apart. */
    private static String shorten(String text, int longest) {
        String cut = text.length() <= longest
                ? text
                : text.substring(0, longest - 10) + "..." + text.substring(text.length() - 4) + "[" + text.length()
                        + "]";
        return cut.chars()
                .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : String.format("\\u%04x", c))
                .collect(Collectors.joining());
    }
}
