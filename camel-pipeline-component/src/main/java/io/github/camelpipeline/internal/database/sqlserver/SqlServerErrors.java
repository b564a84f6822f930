package io.github.camelpipeline.internal.database.sqlserver;

import io.github.camelpipeline.internal.database.Errors;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Set;

/** SQL Server's error numbers; its driver gives few of them an SQL state. */
final class SqlServerErrors extends Errors {
    private static final int FIRST_USER_ERROR = 50_000;
    private static final int DEADLOCK = 1205;
    private static final int SNAPSHOT_CONFLICT = 3960;

    /** Constraints, sizes, conversions and overflows, a trigger's rollback, CLR types, JSON and row security. */
    private static final Set<Integer> BAD_ROW = Set.of(
            515, 547, 550, 2601, 2627, 511, 1946, 2628, 8152, 220, 232, 235, 241, 242, 244, 245, 248, 295, 296, 517,
            537, 3623, 8114, 8115, 8134, 8169, 3609, 3616, 6522, 13_609, 33_504);
    /** What Microsoft lists as transient, then locks, permissions, space and memory, read-only, and databases in transition. */
    private static final Set<Integer> OUTAGE = Set.of(
            64,
            233,
            4060,
            4221,
            10_053,
            10_054,
            10_928,
            10_929,
            40_020,
            40_143,
            40_166,
            40_197,
            40_501,
            40_540,
            40_613,
            42_108,
            42_109,
            49_918,
            49_919,
            49_920,
            1204,
            DEADLOCK,
            1222,
            SNAPSHOT_CONFLICT,
            3961,
            229,
            230,
            262,
            916,
            18_456,
            701,
            802,
            1101,
            1105,
            8645,
            8651,
            9002,
            40_544,
            3906,
            596,
            922,
            927,
            942,
            952,
            976,
            983,
            6005,
            18_401);

    @Override
    protected Kind kindOf(SQLException error) {
        int number = error.getErrorCode();
        // HY008 is a statement that was cancelled, as a bulk copy is when its time is up.
        if (OUTAGE.contains(number) || "HY008".equals(error.getSQLState())) {
            return Kind.OUTAGE;
        }
        boolean xml = number / 100 == 94 || number / 100 == 69;
        return BAD_ROW.contains(number) || xml || number >= FIRST_USER_ERROR ? Kind.BAD_ROW : super.kindOf(error);
    }

    @Override
    public boolean isConflict(SQLException error) {
        int number = root(error).getErrorCode();
        return number == DEADLOCK || number == SNAPSHOT_CONFLICT;
    }

    @Override
    public String withoutValues(SQLException error) {
        return super.withoutValues(error)
                .replaceFirst(" (The duplicate key value is|Truncated value:).*", "")
                .replaceFirst("value '.*' (to|overflowed)", "value $1")
                .replaceFirst(", value = .*", ".");
    }

    @Override
    public boolean isDuplicate(SQLException error) {
        return error.getErrorCode() == 2601 || error.getErrorCode() == 2627;
    }

    @Override
    public boolean lacksParent(SQLException error) {
        return error.getErrorCode() == 547
                && String.valueOf(error.getMessage()).toUpperCase(Locale.ROOT).contains("FOREIGN KEY");
    }
}
