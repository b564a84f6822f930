package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.step.Workers;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Hands out the dead letters that wait, and marks each as done in the transaction of its batch. */
public final class ReplaySource implements Source {
    /** The exchange property that holds the {@link Replay}. */
    public static final String PROPERTY = "CamelPipelineReplay";

    /** Chooses the letters that are still worth a replay, in the scope that will mark all of them as done. */
    @FunctionalInterface
    public interface Screen {
        List<DeadLetter> current(List<DeadLetter> letters, BatchScope scope) throws SQLException;
    }

    private final Screen screen;
    private final DeadLetterStore store;
    private final String name;
    private final int batchSize;
    private final boolean asRead;
    private final java.util.function.Predicate<DeadLetter> selector;

    public ReplaySource(
            DeadLetterStore store,
            String name,
            int batchSize,
            boolean asRead,
            java.util.function.Predicate<DeadLetter> selector,
            Screen screen) {
        this.screen = screen;
        this.store = store;
        this.name = name;
        this.batchSize = batchSize;
        this.asRead = asRead;
        this.selector = selector;
    }

    @Override
    public List<Database> databases() {
        return store.database().stream().toList();
    }

    @Override
    public Pass begin(Workers workers) {
        return new ReplayPass();
    }

    /** A batch whose commit broke off, and may have gone through. */
    private record Unclear(List<DeadLetter> letters, int rows, BatchScope scope) {}

    private final class ReplayPass implements Pass {
        /** Letters made during the pass wait for the next, or one that keeps failing could keep it going. */
        private final String end = LetterIds.next();

        private String after = "0";
        private @Nullable Unclear unclear;

        @Override
        public boolean proceed(Destination destination) throws Exception {
            while (destination.isOpen()) {
                List<DeadLetter> page = store.pending(name, after, batchSize);
                if (unclear != null && settle(unclear, page, destination)) {
                    continue;
                }
                if (page.isEmpty()) {
                    return true;
                }
                List<DeadLetter> chosen = page.stream()
                        .filter(letter -> !letter.id().endsWith(end.substring(18))
                                || letter.id().compareTo(end) < 0)
                        // A collation may take the name of another queue for this one's.
                        .filter(letter ->
                                store.database().isEmpty() || letter.name().equals(name))
                        .filter(selector)
                        .toList();
                if (chosen.isEmpty() || deliver(chosen, destination)) {
                    after = page.get(page.size() - 1).id();
                }
            }
            return false;
        }

        /** The commit went through if its first letter no longer waits as it did. */
        private boolean settle(Unclear batch, List<DeadLetter> page, Destination destination) {
            DeadLetter first = batch.letters().get(0);
            if (page.stream()
                    .anyMatch(letter -> letter.id().equals(first.id())
                            && letter.attempts().size() == first.attempts().size())) {
                return false;
            }
            unclear = null;
            after = batch.letters().get(batch.letters().size() - 1).id();
            batch.scope().confirm();
            destination.committed(batch.rows());
            return true;
        }

        private boolean deliver(List<DeadLetter> letters, Destination destination) throws Exception {
            IdentityHashMap<Origin, DeadLetter> byOrigin = new IdentityHashMap<>();
            letters.forEach(letter -> byOrigin.put(letter.row().origin(), letter));
            Rows rows;
            try (BatchScope scope = store.begin()) {
                if (!store.markReplayed(letters, scope)) {
                    return false;
                }
                rows = Rows.of(screen.current(letters, scope).stream()
                        .map(letter -> asRead
                                ? letter.correctedTo(letter.row().origin().values())
                                : letter)
                        .map(DeadLetter::row)
                        .toList());
                if (!rows.isEmpty()) {
                    destination.deliver(rows, scope, Map.of(PROPERTY, new Replay(store, name, byOrigin)));
                }
                unclear = store.database().isPresent() ? new Unclear(letters, rows.size(), scope) : null;
                scope.commit();
                unclear = null;
            }
            destination.committed(rows.size());
            return true;
        }
    }
}
