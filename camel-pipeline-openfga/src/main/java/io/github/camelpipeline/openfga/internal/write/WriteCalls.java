package io.github.camelpipeline.openfga.internal.write;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.openfga.internal.server.Refusal;
import io.github.camelpipeline.openfga.internal.server.Store;
import io.github.camelpipeline.openfga.internal.server.StoredTuple;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The calls for some distinct tuples, from any number of threads. A call is all or nothing, so a refused one is split until the
 * tuples at fault stand alone.
 *
 * <p>The server has one answer for an outage and for a tuple that its datastore cannot hold. Such a tuple is bad only if it
 * keeps failing alone while another lands.
 */
final class WriteCalls {
    private record Suspect(Item item, Refusal refusal) {}

    private static final int TRIES_IN_A_CONFLICT = 6;
    private static final int SUSPECTS_IN_A_ROW = 8;
    private static final int HEARINGS = 3;
    private static final int LONGEST_USER_ON_MYSQL = 256;

    private final Store store;
    private final Queue<RowFailure> failures = new ConcurrentLinkedQueue<>();
    private final Queue<Suspect> suspects = new ConcurrentLinkedQueue<>();

    /** An item that the server took, though perhaps as a repeat, which even a full disk allows. */
    private volatile @Nullable Item taken;

    /** Whether the store has been seen to change since a call failed. */
    private volatile boolean storeChanges;

    WriteCalls(Store store) {
        this.store = store;
    }

    void reject(Item item, String summary, String reason) {
        failures.add(new RowFailure(item.row(), null, null, summary, reason, null));
    }

    /** The items are all writes or all deletes. */
    void send(List<Item> items) throws InterruptedException {
        Refusal refusal = items.isEmpty() ? null : attempt(items);
        if (refusal == null) {
            items.stream().findFirst().ifPresent(item -> taken = item);
        } else if (refusal.kind() == Refusal.Kind.CONFLICT || refusal.kind() == Refusal.Kind.FAILED) {
            sendOneByOne(items);
        } else if (items.size() > 1) {
            // Where there is one repeat there are usually many, so halving would not pay.
            int size = refusal.kind() == Refusal.Kind.REPEAT ? 1 : (items.size() + 1) / 2;
            for (int from = 0; from < items.size(); from += size) {
                send(items.subList(from, Math.min(items.size(), from + size)));
            }
        } else {
            settle(items.get(0), refusal).ifPresent(suspects::add);
        }
    }

    /** In a random order, so that a run of bad tuples cannot pass for an outage each time. */
    private void sendOneByOne(List<Item> items) throws InterruptedException {
        List<Item> shuffled = new ArrayList<>(items);
        Collections.shuffle(shuffled);
        int inARow = 0;
        for (Item item : shuffled) {
            if (item.isDone(store.find(item.tuple()))) {
                continue;
            }
            Refusal refusal = attempt(List.of(item));
            Optional<Suspect> suspect = refusal == null ? Optional.empty() : settle(item, refusal);
            suspect.ifPresent(suspects::add);
            if (refusal == null) {
                taken = item;
                storeChanges = true;
                inARow = 0;
            } else if (suspect.isPresent() && ++inARow == SUSPECTS_IN_A_ROW) {
                throw outage(suspect.get().refusal());
            }
        }
    }

    /** Deals with a tuple that was refused alone. Returns it if the fault may be either its own or the server's. */
    private Optional<Suspect> settle(Item item, Refusal refusal) throws InterruptedException {
        if (refusal.kind() == Refusal.Kind.INVALID) {
            reject(item, "OpenFGA refused the tuple (" + refusal.code() + ")", refusal.message());
            return Optional.empty();
        }
        if (!item.present()) {
            return Optional.of(new Suspect(item, refusal)).filter(unused -> refusal.kind() != Refusal.Kind.REPEAT);
        }
        List<StoredTuple> alike = store.alike(item.tuple());
        Optional<StoredTuple> stored =
                alike.stream().filter(each -> each.tuple().equals(item.tuple())).findFirst();
        if (item.isDone(stored)) {
            return Optional.empty();
        } else if (stored.isPresent() && refusal.kind() == Refusal.Kind.REPEAT) {
            replace(item, stored.get());
        } else if (stored.isEmpty() && !alike.isEmpty() && refusal.kind() != Refusal.Kind.FAILED) {
            String summary = "OpenFGA's datastore takes the tuple for another, as MySQL does before OpenFGA 1.18"
                    + " where they differ in case or accents";
            reject(item, summary, summary + ": " + alike.get(0).tuple().user());
        } else if (alike.isEmpty() && refusal.kind() == Refusal.Kind.FAILED && isTooLong(item)) {
            String summary = "OpenFGA keeps failing on the tuple, whose user has more than the 256 characters that"
                    + " MySQL holds";
            reject(item, summary, summary);
        } else {
            return Optional.of(new Suspect(item, refusal));
        }
        return Optional.empty();
    }

    /** The tuple is not stored, so deleting it is a harmless way to see that the server takes calls. */
    private boolean isTooLong(Item item) {
        String user = item.tuple().user();
        boolean tooLong = user.codePointCount(0, user.length()) > LONGEST_USER_ON_MYSQL;
        for (int hearing = 0; hearing < HEARINGS && tooLong; hearing++) {
            tooLong = lands(Item.delete(item.row(), item.tuple())) && keepsFailing(item);
        }
        return tooLong;
    }

    /** The server cannot change a condition in one call. It has found the new one valid, or it would have said so first. */
    private void replace(Item item, StoredTuple stored) throws InterruptedException {
        if (!item.mayReplace(stored)) {
            String summary = "OpenFGA has the tuple with a different condition: give the row a condition_name and a"
                    + " condition_context, even NULL ones, to replace it";
            reject(item, summary, summary);
            return;
        }
        require(Item.delete(item.row(), item.tuple()));
        Refusal refusal = attempt(List.of(item));
        if (refusal != null && !item.isDone(store.find(item.tuple()))) {
            throw outage(refusal);
        }
    }

    /** The bad rows, once all calls have ended. */
    List<RowFailure> finish() throws InterruptedException {
        List<Suspect> open = new ArrayList<>(suspects);
        Item control = taken;
        for (int hearing = 0; hearing < HEARINGS && !open.isEmpty(); hearing++) {
            if (control == null || (open.size() > 1 && !storeChanges)) {
                throw outage(open.get(0).refusal());
            }
            open.removeIf(suspect -> !keepsFailing(suspect.item()));
            require(control);
        }
        for (Suspect suspect : open) {
            reject(
                    suspect.item(),
                    "OpenFGA keeps failing on the tuple while it takes others ("
                            + suspect.refusal().code() + ")",
                    suspect.refusal().message());
        }
        return List.copyOf(failures);
    }

    private void require(Item item) throws InterruptedException {
        Refusal refusal = attempt(List.of(item));
        if (refusal != null && refusal.kind() != Refusal.Kind.REPEAT) {
            throw outage(refusal);
        }
    }

    /** Twice, since a balancer may send every other call to a broken server. */
    private boolean keepsFailing(Item item) {
        return Stream.of(item, item).noneMatch(this::lands);
    }

    private boolean lands(Item item) {
        return store.write(List.of(item.wanted()), item.present())
                .filter(refusal -> refusal.kind() != Refusal.Kind.REPEAT || !item.isDone(store.find(item.tuple())))
                .isEmpty();
    }

    private static OutageException outage(Refusal refusal) {
        return new OutageException(
                refusal.kind() == Refusal.Kind.FAILED
                        ? "Cannot write to OpenFGA: it answers HTTP 500, and its own log has the reason"
                        : "Cannot write to OpenFGA: other writers keep changing the same tuples",
                new IOException(refusal.code()));
    }

    /** Waits out a conflict with a concurrent write. */
    private @Nullable Refusal attempt(List<Item> items) throws InterruptedException {
        for (int tries = 1; ; tries++) {
            Refusal refusal = store.write(
                            items.stream().map(Item::wanted).toList(),
                            items.get(0).present())
                    .orElse(null);
            if (refusal == null || refusal.kind() != Refusal.Kind.CONFLICT || tries == TRIES_IN_A_CONFLICT) {
                return refusal;
            }
            Thread.sleep(ThreadLocalRandom.current().nextInt(10 << tries));
        }
    }
}
