package io.github.camelpipeline.generated;

import io.github.camelpipeline.generated.Journal.Cause;
import io.github.camelpipeline.generated.Journal.Taken;
import java.sql.SQLException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Judges what a run left in the target, by plain SQL and the plan. It uses nothing of the library. */
final class Oracle {
    enum Damage {
        LOST,
        DOUBLED,
        BEYOND_CHECKPOINT,
        GOOD_ROW_BLAMED,
        UNFINISHED,
        HANG
    }

    private final Plan plan;
    private final Journal journal;
    private final boolean calledExactlyOnce;
    private final boolean hasFaults;
    private final Map<Integer, List<Integer>> tables = new TreeMap<>();
    private final List<Integer> letters;
    private final List<Integer> lettersForBadRows;
    private final Map<Damage, String> damage = new EnumMap<>(Damage.class);

    /**
     * A route that the check has called "Exactly once" is judged more strictly: tables behind a {@code wireTap} count,
     * and a handler may skip bad rows only.
     */
    Oracle(Plan plan, Journal journal, Databases databases, boolean calledExactlyOnce) throws SQLException {
        this.plan = plan;
        this.journal = journal;
        this.calledExactlyOnce = calledExactlyOnce;
        this.hasFaults = plan.any(step -> step.row() != 0);
        for (int table : plan.tables()) {
            tables.put(table, ids(databases, "t" + table));
        }
        letters = ids(databases, "letters");
        lettersForBadRows = ids(databases, "letters WHERE problem LIKE '%RowException'");
    }

    private static List<Integer> ids(Databases databases, String from) throws SQLException {
        return databases.query("SELECT id FROM " + from + " ORDER BY id").stream()
                .map(id -> id == null ? 0 : Integer.parseInt(id))
                .toList();
    }

    /** The first instance of each kind of damage. */
    Map<Damage, String> judge(int checkpoint) {
        for (int row = 1; row <= Plan.ROWS; row++) {
            if (row <= checkpoint) {
                judgeCommitted(row);
            } else if (letters.contains(row) || reaches(plan.steps(), row)) {
                damage.putIfAbsent(Damage.BEYOND_CHECKPOINT, "row " + row);
            }
        }
        return damage;
    }

    private void judgeCommitted(int row) {
        List<Taken> taken = journal.takenInLastAttempt(row);
        boolean bad = plan.badRows().containsKey(row);
        List<Taken> rightlyTaken = taken.stream()
                .filter(entry -> entry.cause() == Cause.FAULT || (entry.cause() == Cause.BAD_ROW && bad))
                .toList();
        boolean blamed = lettersForBadRows.contains(row) || taken.stream().anyMatch(t -> t.cause() == Cause.BAD_ROW);
        if ((blamed && !bad) || (letters.contains(row) && rightlyTaken.isEmpty())) {
            damage.putIfAbsent(Damage.GOOD_ROW_BLAMED, "row " + row + ", " + taken);
        }
        if (Collections.frequency(lettersForBadRows, row) > 1
                || Step.flatten(plan.steps()).anyMatch(step -> doubles(step, row))) {
            damage.putIfAbsent(Damage.DOUBLED, "row " + row);
        }
        boolean setAside = letters.contains(row)
                || rightlyTaken.stream()
                        .anyMatch(entry ->
                                !entry.keepsLetters() && (entry.cause() == Cause.BAD_ROW || !calledExactlyOnce));
        if (!setAside && !delivers(plan.steps(), row)) {
            damage.putIfAbsent(Damage.LOST, "row " + row + ", " + taken);
        }
    }

    /** Whether the row is in each table that these steps send it to. */
    private boolean delivers(List<Step> steps, int row) {
        return steps.stream().allMatch(step -> switch (step.kind()) {
            case CHOICE -> delivers(step.branches().get(Plan.batchOf(row)), row);
            // A bad row is no reason to send its batch to another branch.
            case FAILOVER ->
                step.branches().stream().limit(hasFaults ? 2 : 1).anyMatch(branch -> delivers(branch, row));
            case LOAD_BALANCE, CIRCUIT_BREAKER -> step.branches().stream().anyMatch(branch -> delivers(branch, row));
            default ->
                isJudgedWrite(step)
                        ? copies(step, row) > 0
                        : step.branches().stream().allMatch(branch -> delivers(branch, row));
        });
    }

    /** Whether the row is in the step's table twice, or in two branches of which it should have taken one. */
    private boolean doubles(Step step, int row) {
        return switch (step.kind()) {
            case CHOICE, LOAD_BALANCE, FAILOVER ->
                step.branches().stream().filter(branch -> reaches(branch, row)).count() > 1;
            default -> isJudgedWrite(step) && copies(step, row) > 1;
        };
    }

    private boolean reaches(List<Step> steps, int row) {
        return Step.flatten(steps).anyMatch(step -> isJudgedWrite(step) && copies(step, row) > 0);
    }

    private boolean isJudgedWrite(Step step) {
        return step.writes() && (calledExactlyOnce || step.kind() != Step.Kind.TAPPED_WRITE);
    }

    private int copies(Step write, int row) {
        return Collections.frequency(tables.get(write.number()), row);
    }

    @Override
    public String toString() {
        return "tables " + tables + ", letters " + letters;
    }
}
