package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Beans;
import io.github.camelpipeline.internal.value.RowsReader;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Looks keys up in a user's function or map. */
public final class FunctionSource implements LookupSource {
    private final Function<Object, ? extends @Nullable Object> function;
    private final String into;
    private final List<Column> columns;
    private final Workers workers;
    private final Duration timeout;

    /** A value that is no map, record or bean goes into one column. */
    public FunctionSource(
            Function<Object, ? extends @Nullable Object> function,
            String into,
            List<Column> columns,
            Workers workers,
            Duration timeout) {
        this.function = function;
        this.into = into;
        this.columns = columns;
        this.workers = workers;
        this.timeout = timeout;
    }

    /** A copy of the map, whose keys match numbers of any class. */
    public static LookupSource ofMap(Map<?, ?> map, String into) {
        Map<Object, Object> entries = new HashMap<>();
        List<Map<String, ?>> all = new ArrayList<>();
        map.forEach((key, value) -> {
            if (key != null && value != null) {
                Map<String, ?> values = valuesOf(value, into);
                all.add(values);
                entries.merge(Keys.normal(key), values, (one, other) -> AMBIGUOUS);
            }
        });
        List<Column> columns = all.isEmpty()
                ? List.of(new Column(into, ValueType.OTHER))
                : Rows.of(all).columns();
        return new LookupSource() {
            @Override
            public List<Column> columns() {
                return columns;
            }

            @Override
            public Answers find(List<Object> keys, @Nullable BatchScope scope, Guard guard) {
                return new Answers(
                        keys.stream().map(key -> entries.get(Keys.normal(key))).toArray(), null);
            }
        };
    }

    private static Map<String, ?> valuesOf(Object value, String into) {
        return value instanceof Map || Beans.isBean(value.getClass()) ? RowsReader.map(value) : Map.of(into, value);
    }

    @Override
    public List<Column> columns() {
        return columns;
    }

    @Override
    public Answers find(List<Object> keys, @Nullable BatchScope scope, Guard guard) throws InterruptedException {
        @Nullable Object[] answers = new Object[keys.size()];
        Arrays.fill(answers, UNASKED);
        int[] order = workers.run(keys.size(), false, place -> {
            guard.requireWanted();
            try {
                Object value = settled(function.apply(keys.get(place)), timeout);
                answers[place] = value == null ? null : valuesOf(value, into);
            } catch (RuntimeException e) {
                guard.requireRowsFault(e);
                answers[place] = e;
            }
        });
        return new Answers(answers, workers.keepsOrder() ? null : order);
    }

    /** What a user's function means by its result, which may be a future or an Optional. */
    public static @Nullable Object settled(@Nullable Object result, Duration timeout) {
        Object value = result;
        if (result instanceof CompletionStage<?> later) {
            try {
                value = later.toCompletableFuture()
                        .get(timeout.isZero() ? Long.MAX_VALUE : timeout.toMillis(), TimeUnit.MILLISECONDS);
            } catch (ExecutionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : new CompletionException(e.getCause());
            } catch (TimeoutException e) {
                throw new CompletionException(new TimeoutException("no answer within " + timeout));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CompletionException(e);
            }
        }
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }
}
