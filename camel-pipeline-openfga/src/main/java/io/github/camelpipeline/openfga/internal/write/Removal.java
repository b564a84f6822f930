package io.github.camelpipeline.openfga.internal.write;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.server.Store;
import io.github.camelpipeline.openfga.internal.server.StoredTuple;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.LoggerFactory;

/** Deletes the tuples within a scope that a load did not have. */
public final class Removal {
    private final Store store;
    private final TupleWriter writer;
    private final Set<String> scope;

    /** The scope has object types, and pairs such as {@code document:viewer}. */
    public Removal(Store store, TupleWriter writer, List<String> scope) {
        this.store = store;
        this.writer = writer;
        this.scope = Set.copyOf(scope);
        Model model = store.model();
        if (scope.isEmpty() || !scope.stream().allMatch(model::defines)) {
            throw new SetupException(
                    "removeOthersIn must name types of the model, or TYPE:RELATION pairs, not " + scope);
        }
    }

    public boolean covers(Tuple tuple) {
        return scope.contains(tuple.objectType()) || scope.contains(tuple.objectType() + ":" + tuple.relation());
    }

    public void removeAllBut(Set<Tuple> loaded) throws InterruptedException {
        // All are read before any is deleted, since some stores page by offset.
        Set<Item> others = new LinkedHashSet<>();
        store.pages().forEachRemaining(page -> page.stream()
                .map(StoredTuple::tuple)
                .filter(tuple -> covers(tuple) && !loaded.contains(tuple))
                .forEach(tuple -> others.add(Item.delete(0, tuple))));
        List<RowFailure> failures = writer.send(List.copyOf(others));
        if (!failures.isEmpty()) {
            throw new SetupException("removeOthersIn could not delete " + failures.size() + " tuples: "
                    + failures.get(0).summary());
        }
        LoggerFactory.getLogger(Removal.class)
                .info("Removed {} tuples of {} that the first load did not have", others.size(), scope);
    }
}
