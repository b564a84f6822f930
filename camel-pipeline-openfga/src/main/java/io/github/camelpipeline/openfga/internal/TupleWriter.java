package io.github.camelpipeline.openfga.internal;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.openfga.SinkOptions;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.permissions.Model;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes and deletes tuples in parallel calls. A tuple that comes again waits for a later round, so each keeps its order. */
public final class TupleWriter {
    private static final int TRIES_IN_A_CONFLICT = 6;

    /** One row's work. */
    record Item(int row, Tuple tuple, boolean present) {}

    private final Store store;
    private final Model model;
    private final SinkOptions options;
    private final Supplier<ExecutorService> threads;

    public TupleWriter(Store store, SinkOptions options, Supplier<ExecutorService> threads) {
        if (options.getMaxTuplesPerCall() < 1 || options.getParallelism() < 1) {
            throw new SetupException("maxTuplesPerCall and parallelism must be 1 or more");
        }
        this.store = store;
        this.model = store.model();
        this.options = options;
        this.threads = threads;
    }

    /** Returns the bad rows, in their order. The observer sees each tuple, and whether it is to be there. */
    public List<RowFailure> write(Rows rows, BiConsumer<Tuple, Boolean> observer) throws InterruptedException {
        TupleRows tuples = new TupleRows(rows, options.isAllowWildcards());
        List<RowFailure> failures = new ArrayList<>();
        List<List<Item>> rounds = new ArrayList<>();
        Map<Tuple, Integer> times = new HashMap<>();
        for (int row = 0; row < rows.size(); row++) {
            RowFailure fault = tuples.fault(row);
            if (fault == null && tuples.isDeleteWithoutUserRelation(row) && model.allowsUserset(tuples.tuple(row))) {
                fault = RowFailure.ofValue(
                        row,
                        "user_relation",
                        null,
                        "the delete does not say whether its user is a userset: make this column part of the source's key");
            }
            if (fault != null) {
                failures.add(fault);
                continue;
            }
            Item item = new Item(row, tuples.tuple(row), rows.kind(row) != RowKind.DELETE);
            observer.accept(item.tuple(), item.present());
            int round = times.merge(item.tuple(), 1, Integer::sum) - 1;
            if (round == rounds.size()) {
                rounds.add(new ArrayList<>());
            }
            rounds.get(round).add(item);
        }
        for (List<Item> round : rounds) {
            failures.addAll(send(round.stream().filter(item -> !item.present()).toList()));
            failures.addAll(send(round.stream().filter(Item::present).toList()));
        }
        failures.sort(Comparator.comparingInt(RowFailure::row));
        return failures;
    }

    /** The items are distinct, and all writes or all deletes. No call is under way when this returns. */
    List<RowFailure> send(List<Item> items) throws InterruptedException {
        Queue<List<Item>> calls = new ConcurrentLinkedQueue<>();
        int size = Math.min(options.getMaxTuplesPerCall(), items.size());
        for (int from = 0; from < items.size(); from += size) {
            calls.add(items.subList(from, Math.min(items.size(), from + size)));
        }
        Queue<RowFailure> failures = new ConcurrentLinkedQueue<>();
        Callable<Boolean> worker = () -> {
            try {
                for (List<Item> call = calls.poll(); call != null; call = calls.poll()) {
                    call(call.stream().filter(item -> announce(item, failures)).toList(), failures);
                }
                return true;
            } finally {
                calls.clear();
            }
        };
        for (Future<Boolean> done : threads.get()
                .invokeAll(Collections.nCopies(Math.min(options.getParallelism(), calls.size()), worker))) {
            try {
                done.get();
            } catch (ExecutionException e) {
                throw e.getCause() instanceof RuntimeException known
                        ? known
                        : new OutageException("Cannot write to OpenFGA: " + e.getCause(), e);
            }
        }
        return List.copyOf(failures);
    }

    private boolean announce(Item item, Queue<RowFailure> failures) {
        Consumer<Tuple> hook = item.present() ? options.getBeforeWrite() : options.getBeforeDelete();
        try {
            if (hook != null) {
                hook.accept(item.tuple());
            }
            return true;
        } catch (OutageException e) {
            throw e;
        } catch (RuntimeException e) {
            String summary = (item.present() ? "beforeWrite" : "beforeDelete") + " threw "
                    + e.getClass().getSimpleName();
            failures.add(new RowFailure(item.row(), null, null, summary, summary + ": " + e.getMessage(), null));
            return false;
        }
    }

    /** A call is all or nothing, so a refused one is split until the tuples at fault stand alone. */
    private void call(List<Item> items, Queue<RowFailure> failures) throws InterruptedException {
        Store.Refusal refusal = items.isEmpty() ? null : attempt(items);
        if (refusal == null) {
            return;
        }
        // Before 1.10, servers refuse repeats. Where there is one there are usually many, so halving would not pay.
        boolean repeat = refusal.code().equals("write_failed_due_to_invalid_input")
                && refusal.message().matches("(?s).*(already exist|does not exist).*");
        if (items.size() > 1) {
            int size = repeat ? 1 : (items.size() + 1) / 2;
            for (int from = 0; from < items.size(); from += size) {
                call(items.subList(from, Math.min(items.size(), from + size)), failures);
            }
        } else if (!repeat) {
            failures.add(new RowFailure(
                    items.get(0).row(),
                    null,
                    null,
                    "OpenFGA refused the tuple (" + refusal.code() + ")",
                    refusal.message(),
                    null));
        }
    }

    private Store.@Nullable Refusal attempt(List<Item> items) throws InterruptedException {
        for (int tries = 1; ; tries++) {
            Store.Refusal refusal = store.write(
                            items.stream().map(Item::tuple).toList(),
                            items.get(0).present())
                    .orElse(null);
            // A conflict is with a concurrent write, which passes, or with the same tuple under a condition, which
            // stays.
            if (refusal == null || refusal.status() != 409 || refusal.message().contains("different condition")) {
                return refusal;
            }
            if (tries == TRIES_IN_A_CONFLICT) {
                throw new OutageException(
                        "Cannot write to OpenFGA: other writers keep changing the same tuples",
                        new IOException("HTTP 409 " + refusal.code()));
            }
            Thread.sleep(ThreadLocalRandom.current().nextInt(10 << tries));
        }
    }
}
