package io.github.camelpipeline;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;

/** Counters and keyed values that parallel steps can share. One is in the registry as {@code pipelineState}. It is kept in memory, and no rollback undoes it. */
public final class PipelineState {
    public static final String NAME = "pipelineState";

    private final Map<String, AtomicLong> counters = new ConcurrentHashMap<>();
    private final Map<Object, Object> values = new ConcurrentHashMap<>();

    /** Returns the new count. */
    public long increment(String counter) {
        return add(counter, 1);
    }

    public long add(String counter, long amount) {
        return counters.computeIfAbsent(counter, unused -> new AtomicLong()).addAndGet(amount);
    }

    public long count(String counter) {
        AtomicLong count = counters.get(counter);
        return count == null ? 0 : count.get();
    }

    /** Replaces a key's value, or else the initial one, in one step. Returns the new value. */
    public <T> T update(Object key, Class<T> type, T initial, UnaryOperator<T> change) {
        return type.cast(values.compute(key, (unused, old) -> change.apply(old == null ? initial : type.cast(old))));
    }

    public <T> Optional<T> get(Object key, Class<T> type) {
        return Optional.ofNullable(values.get(key)).map(type::cast);
    }

    public void remove(Object key) {
        values.remove(key);
    }
}
