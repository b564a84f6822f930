package io.github.camelpipeline;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Rows;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.camel.AggregationStrategy;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.jspecify.annotations.Nullable;

/** Gathers messages into {@link Rows} as an aggregation strategy, and splits large batches. It is in the registry as {@code pipelineBatches}. */
public final class RowBatches implements AggregationStrategy {
    public static final String NAME = "pipelineBatches";

    private static final String GATHERED = "CamelPipelineGathered";

    private record Gathered(List<Map<String, @Nullable Object>> rows) {}

    /** For {@code split}: the body's rows in batches of at most this size. */
    public static Expression of(int size) {
        return new org.apache.camel.support.ExpressionAdapter() {
            @Override
            public Object evaluate(Exchange exchange) {
                return new RowBatches()
                        .split(
                                requireNonNull(exchange.getMessage().getBody(Rows.class), "The message has no rows"),
                                size);
            }

            @Override
            public String toString() {
                return "batches of " + size + " rows";
            }
        };
    }

    /** The same, as a bean's method. */
    public Iterator<Rows> split(Rows rows, int size) {
        if (size < 1) {
            throw new SetupException("A batch's size must be 1 or more");
        }
        return LongStream.iterate(0, from -> from < rows.size(), from -> from + size)
                .mapToObj(from -> rows.subList((int) from, (int) Math.min(rows.size(), from + size)))
                .iterator();
    }

    @Override
    public Exchange aggregate(@Nullable Exchange earlier, Exchange next) {
        Rows rows = requireNonNull(next.getMessage().getBody(Rows.class), "The message has no rows");
        Exchange first = earlier != null ? earlier : next;
        if (earlier == null) {
            first.setProperty(GATHERED, new Gathered(new ArrayList<>()));
        }
        List<Map<String, @Nullable Object>> all =
                first.getProperty(GATHERED, Gathered.class).rows();
        // Each message would call its row the first.
        int before = all.size();
        all.addAll(rows.withOrigins(row -> {
            Origin origin = rows.origin(row);
            return origin.source().isEmpty()
                    ? new Origin("", origin.key(), before + row + 1L, origin.values())
                    : origin;
        }));
        return first;
    }

    @Override
    public void onCompletion(@Nullable Exchange exchange) {
        if (exchange != null && exchange.removeProperty(GATHERED) instanceof Gathered gathered) {
            exchange.getMessage().setBody(Rows.of(gathered.rows()));
        }
    }
}
