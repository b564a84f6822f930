package io.github.camelpipeline.internal.write;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Lands every row that the database takes, in bulk, and finds those that it refuses: where its error points, or else by
 * halving. A row is blamed only after it has failed alone.
 */
final class BadRowSearch {
    /** Where one row was bad more tend to follow, so pieces start small again, and double while they succeed. */
    private static final int AFTER_A_FAILURE = 128;

    /** The work on the rows. */
    interface Attempt {
        /** Applies the rows at some places, all or none. */
        void apply(int[] places, BatchScope scope) throws SQLException;

        /** Learns from a refusal. True if the same rows are worth another try, which is so only a few times. */
        boolean adaptTo(SQLException refusal);

        /** Whether a refused row may yet land, once the other rows have. */
        boolean mayWait(int row, SQLException refusal);

        /** The groups of these rows that can land only together. */
        List<int[]> groups(int[] places, BatchScope scope) throws SQLException;
    }

    private final BatchScope scope;
    private final Errors errors;
    private final int[] places;
    private final boolean inserts;
    private final Attempt attempt;
    private final FatalRows.Known known;
    private final NavigableMap<Integer, SQLException> refused = new TreeMap<>();

    /** Plain inserts may land in another order than they came, and cannot lose a race that a second try would win. */
    BadRowSearch(
            BatchScope scope, Errors errors, int[] places, Attempt attempt, boolean inserts, FatalRows.Known known) {
        this.known = known;
        refused.putAll(known.fatal);
        refused.putAll(known.orphans);
        this.scope = scope;
        this.errors = errors;
        this.places = refused.isEmpty()
                ? places
                : Arrays.stream(places).filter(row -> !refused.containsKey(row)).toArray();
        this.inserts = inserts;
        this.attempt = attempt;
    }

    /**
     * Applies the rows in order, and returns the refusals by place.
     *
     * <p>Invariant: each row before {@code at} has either landed once, or is in {@code refused} because it failed
     * alone. No row from {@code at} on has landed, since a piece that fails is undone. If {@code badBefore} lies
     * beyond {@code at}, a piece that ended there has failed, so the next pieces halve the way to it.
     */
    NavigableMap<Integer, SQLException> run(int tolerated) throws SQLException {
        int at = 0;
        int size = places.length;
        int badBefore = 0;
        int suspect = -1;
        int certain = known.fatal.size();
        while (at < places.length && certain <= tolerated) {
            int end = beforeCut(at, endOfPiece(at, size, suspect));
            SQLException error = tryRows(Arrays.copyOfRange(places, at, end));
            if (error != null && end - at == 1 && !inserts) {
                error = tryRows(places[at]);
            }
            if (error == null) {
                at = end;
                size = badBefore > at ? Math.max(1, (badBefore - at) / 2) : (int) Math.min(places.length, 2L * size);
            } else if (end - at == 1) {
                refused.put(places[at], error);
                certain += attempt.mayWait(places[at], error) ? 0 : 1;
                at = end;
                badBefore = 0;
                size = Math.max(1, Math.min(AFTER_A_FAILURE, at / refused.size() / 2));
            } else {
                int hint = inserts ? errors.suspect(error) : -1;
                suspect = hint >= 0 && hint < end - at ? at + hint : -1;
                badBefore = end;
                size = (end - at) / 2;
            }
        }
        if (at == places.length) {
            retryWaiting();
        }
        return refused;
    }

    /** The row that the database pointed at goes alone, after the rows before it. Without one, the piece has the size given. */
    private int endOfPiece(int at, int size, int suspect) {
        if (suspect == at) {
            return at + 1;
        }
        return suspect > at ? suspect : (int) Math.min(places.length, (long) at + size);
    }

    /** Ends a piece early if a piece across that row has cost the transaction before. */
    private int beforeCut(int from, int to) {
        Integer cut = known.cutBefore.higher(places[from]);
        int place = cut == null ? to : Arrays.binarySearch(places, from, to, cut);
        return place >= 0 ? place : -place - 1;
    }

    /** Cutting the batch may have parted a row from a parent that came after it, or from the row whose unique value it takes. */
    private void retryWaiting() throws SQLException {
        List<Integer> waiting = new ArrayList<>(refused.keySet());
        waiting.removeIf(
                row -> known.fatal.containsKey(row) || !attempt.mayWait(row, requireNonNull(refused.get(row))));
        if (waiting.size() > 1 && known.cutBefore.isEmpty() && known.orphans.isEmpty()) {
            int[] all = waiting.stream().mapToInt(Integer::intValue).toArray();
            if (retry(all)) {
                return;
            }
            for (int[] group : attempt.groups(all, scope)) {
                retry(group);
            }
        }
        for (int before = -1; before != refused.size(); ) {
            before = refused.size();
            Collections.reverse(waiting);
            for (int row : waiting) {
                if (refused.containsKey(row)) {
                    retry(row);
                }
            }
        }
    }

    private boolean retry(int... some) throws SQLException {
        boolean landed = tryRows(some) == null;
        if (landed) {
            Arrays.stream(some).forEach(refused::remove);
        }
        return landed;
    }

    private @Nullable SQLException tryRows(int... some) throws SQLException {
        boolean ahead = scope.placeInLine().isAhead();
        SQLException error = tryOnce(some);
        if (error != null && !inserts) {
            // An earlier batch may be adding the same key, or giving up a unique value.
            scope.placeInLine().requireOrder();
        }
        if (error != null && ahead && errors.lacksParent(error)) {
            // The parent may be in an earlier batch.
            scope.placeInLine().awaitEarlierBatches();
            error = tryOnce(some);
        }
        while (error != null && attempt.adaptTo(error)) {
            error = tryOnce(some);
        }
        return error;
    }

    private @Nullable SQLException tryOnce(int... some) throws SQLException {
        if (scope.rollbackCause().isPresent()) {
            // Whatever ended the transaction, it was not these rows.
            throw new SQLException(
                    "The batch's transaction has failed", scope.rollbackCause().get());
        }
        try (BatchScope piece = scope.enter()) {
            attempt.apply(some, piece);
            piece.commit();
            return null;
        } catch (SQLException e) {
            if (errors.classify(e) != Errors.Kind.BAD_ROW) {
                throw e;
            }
            if (scope.rollbackCause().isPresent()) {
                // What is learned here must not depend on batches that have not committed.
                scope.placeInLine().requireOrder();
                known.learn(some, errors.root(e), inserts && errors.lacksParent(errors.root(e)));
                throw scope.markRolledBackByDatabase();
            }
            return errors.root(e);
        }
    }
}
