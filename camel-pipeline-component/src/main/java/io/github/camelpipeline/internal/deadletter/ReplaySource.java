package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.read.Destination;
import io.github.camelpipeline.internal.read.Source;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Rows;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;

/** Hands out the dead letters that wait, and marks each as done in the transaction of its batch. */
public final class ReplaySource implements Source {
    /** The exchange property that holds the {@link Replay}. */
    public static final String PROPERTY = "CamelPipelineReplay";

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
            java.util.function.Predicate<DeadLetter> selector) {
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
    public Pass begin(ExecutorService executor) {
        return new Pass() {
            /** Letters made during the pass wait for the next, or one that keeps failing could keep it going. */
            private final String end = LetterIds.next();

            /** The attempts of this page's letters. One that has more was replayed by a commit that broke off. */
            private final Map<String, Integer> tried = new HashMap<>();

            private String after = "0";

            @Override
            public boolean proceed(Destination destination) throws Exception {
                while (destination.isOpen()) {
                    List<DeadLetter> page = store.pending(name, after, batchSize);
                    if (page.isEmpty()) {
                        return true;
                    }
                    List<DeadLetter> chosen = page.stream()
                            .filter(letter -> !letter.id().endsWith(end.substring(18))
                                    || letter.id().compareTo(end) < 0)
                            .filter(letter ->
                                    letter.attempts().size() <= tried.getOrDefault(letter.id(), Integer.MAX_VALUE))
                            .filter(selector)
                            .toList();
                    chosen.forEach(
                            letter -> tried.put(letter.id(), letter.attempts().size()));
                    if (chosen.isEmpty() || deliver(chosen, destination)) {
                        after = page.get(page.size() - 1).id();
                        tried.clear();
                    }
                }
                return false;
            }
        };
    }

    private boolean deliver(List<DeadLetter> letters, Destination destination) throws Exception {
        IdentityHashMap<Origin, DeadLetter> byOrigin = new IdentityHashMap<>();
        letters.forEach(letter -> byOrigin.put(letter.row().origin(), letter));
        Rows rows = Rows.of(letters.stream()
                .map(letter -> asRead ? letter.correctedTo(letter.row().origin().values()) : letter)
                .map(DeadLetter::row)
                .toList());
        try (BatchScope scope = store.begin()) {
            if (!store.markReplayed(letters, scope)) {
                return false;
            }
            destination.deliver(rows, scope, Map.of(PROPERTY, new Replay(store, name, byOrigin)));
            scope.commit();
        }
        destination.committed(rows.size());
        return true;
    }
}
