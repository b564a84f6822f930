package io.github.camelpipeline.dsl;

import io.github.camelpipeline.options.WhenFull;

/** A step that can call its function on several threads. */
public abstract class ParallelBuilder<B extends ParallelBuilder<B>> extends StepBuilder<B> {
    ParallelBuilder(String scheme, String name) {
        super(scheme, name);
    }

    public B parallelism(int threads) {
        return option("parallelism", threads);
    }

    public B queue(int size, WhenFull whenFull) {
        return option("queueSize", size).option("whenFull", whenFull);
    }

    public B unordered() {
        return option("preserveOrder", false);
    }
}
