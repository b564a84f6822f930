package io.github.camelpipeline.openfga.internal.write;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.openfga.SinkOptions;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.rows.TupleRows;
import io.github.camelpipeline.openfga.internal.server.Store;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes and deletes tuples in parallel calls. A tuple that comes again waits for a later round, so each keeps its order. */
public final class TupleWriter {
    private final Store store;

    /** The models that the store has had while this writer ran. */
    private final Set<Model> models = new CopyOnWriteArraySet<>();

    private final SinkOptions options;
    private final Supplier<ExecutorService> threads;

    public TupleWriter(Store store, SinkOptions options, Supplier<ExecutorService> threads) {
        if (options.getMaxTuplesPerCall() < 1 || options.getParallelism() < 1) {
            throw new SetupException("maxTuplesPerCall and parallelism must be 1 or more");
        }
        this.store = store;
        models.add(store.model());
        this.options = options;
        this.threads = threads;
    }

    /** Returns the bad rows, in their order. The observer sees each tuple, and whether it is to be there. */
    public List<RowFailure> write(Rows rows, BiConsumer<Tuple, Boolean> observer) throws InterruptedException {
        TupleRows tuples = new TupleRows(rows, options.isAllowWildcards());
        List<RowFailure> failures = new ArrayList<>();
        List<List<Item>> rounds = new ArrayList<>();
        Map<Tuple, Integer> times = new HashMap<>();
        Model model = null;
        for (int row = 0; row < rows.size(); row++) {
            RowFailure fault = tuples.fault(row);
            if (fault == null && tuples.isDeleteWithoutUserRelation(row)) {
                // The server does not check a delete, so only the present model can show that one would miss.
                model = model != null ? model : readModel();
                fault = usersetFault(row, tuples.tuple(row), model);
            }
            if (fault != null) {
                failures.add(fault);
                continue;
            }
            Item item = rows.kind(row) == RowKind.DELETE
                    ? Item.delete(row, tuples.tuple(row))
                    : new Item(
                            row,
                            tuples.stored(row),
                            true,
                            tuples.hasConditionName(row),
                            tuples.hasConditionContext(row));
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

    private Model readModel() {
        Model model = store.model();
        models.add(model);
        return model;
    }

    /** A delete may mean a userset that the model allows, or one that an earlier model has left in the store. */
    private @Nullable RowFailure usersetFault(int row, Tuple plain, Model model) {
        boolean unclear = model.usersetsOf(plain).findAny().isPresent()
                || models.stream()
                        .flatMap(earlier -> earlier.usersetsOf(plain))
                        .distinct()
                        .map(relation -> Tuple.of(plain.user() + "#" + relation, plain.relation(), plain.object()))
                        .anyMatch(userset -> store.find(userset).isPresent());
        return unclear
                ? RowFailure.ofValue(
                        row,
                        "user_relation",
                        null,
                        "the delete does not say whether its user is a userset: make this column part of the source's key")
                : null;
    }

    /** The items are distinct, and all writes or all deletes. No call is under way when this returns. */
    List<RowFailure> send(List<Item> items) throws InterruptedException {
        Queue<List<Item>> calls = new ConcurrentLinkedQueue<>();
        int size = Math.min(options.getMaxTuplesPerCall(), items.size());
        for (int from = 0; from < items.size(); from += size) {
            calls.add(items.subList(from, Math.min(items.size(), from + size)));
        }
        WriteCalls sender = new WriteCalls(store);
        Callable<Boolean> worker = () -> {
            try {
                for (List<Item> call = calls.poll(); call != null; call = calls.poll()) {
                    sender.send(
                            call.stream().filter(item -> announce(item, sender)).toList());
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
        return sender.finish();
    }

    private boolean announce(Item item, WriteCalls sender) {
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
            sender.reject(item, summary, summary + ": " + e.getMessage());
            return false;
        }
    }
}
