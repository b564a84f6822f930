package io.github.camelpipeline.dsl;

import java.time.ZoneId;
import java.util.function.UnaryOperator;

/** Builds a {@code pipeline-cleanse} step. */
public final class CleanseBuilder extends StepBuilder<CleanseBuilder> {
    CleanseBuilder(String name) {
        super("pipeline-cleanse", name);
    }

    @Override
    CleanseBuilder self() {
        return this;
    }

    public CleanseBuilder text(String column, UnaryOperator<TextOperations> operations) {
        return call(column, operations.apply(new TextOperations()).toString());
    }

    public CleanseBuilder number(String column, UnaryOperator<NumberOperations> operations) {
        return call(column, operations.apply(new NumberOperations()).toString());
    }

    public CleanseBuilder time(String column, UnaryOperator<TimeOperations> operations) {
        return call(column, operations.apply(new TimeOperations()).toString());
    }

    public CleanseBuilder list(String column, UnaryOperator<ListOperations> operations) {
        return call(column, operations.apply(new ListOperations()).toString());
    }

    /** The zone of times that have no offset. */
    public CleanseBuilder zone(ZoneId zone) {
        return option("zone", zone.getId());
    }
}
