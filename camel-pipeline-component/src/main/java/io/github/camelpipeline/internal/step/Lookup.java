package io.github.camelpipeline.internal.step;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.RowsReader;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.options.LookupOptions;
import io.github.camelpipeline.options.OnMiss;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds to each row the values that its key finds. Each distinct key of a batch is asked for once. */
public final class Lookup {
    private final LookupSource source;
    private final LookupOptions options;
    private final List<String> key;
    private final Map<String, Object> defaults = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Object> renamed = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final @Nullable Cache<Object, Object> cache;
    private final OnMiss onMiss;

    public Lookup(LookupSource source, LookupOptions options, boolean cached) {
        this.source = source;
        this.options = options;
        this.key = Names.list(options.getKey());
        this.onMiss = Objects.requireNonNullElse(
                options.getOnMiss(), options.getDefaults().isEmpty() ? OnMiss.NULLS : OnMiss.DEFAULT);
        this.cache = cached && options.getCacheSize() > 0
                ? Caffeine.newBuilder()
                        .maximumSize(options.getCacheSize())
                        .expireAfterWrite(options.getCacheExpiry())
                        .executor(Runnable::run)
                        .build()
                : null;
        renamed.putAll(options.getRename());
        defaults.putAll(options.getDefaults());
        if (key.isEmpty() || (onMiss == OnMiss.DEFAULT) == defaults.isEmpty()) {
            throw new SetupException(
                    key.isEmpty()
                            ? "The lookup needs key, the columns of the rows to look up"
                            : "default.COLUMN and onMiss=default go together");
        }
        List<String> known = source.columns().stream().map(Column::name).toList();
        for (String name : Stream.of(defaults.keySet(), renamed.keySet(), Names.list(options.getColumns()))
                .flatMap(Collection::stream)
                .toList()) {
            if (!known.isEmpty() && known.stream().noneMatch(name::equalsIgnoreCase)) {
                throw new SetupException("The lookup finds no column " + name + Nearest.hint(name, known));
            }
        }
        for (Column column : source.columns()) {
            try {
                defaults.computeIfPresent(
                        column.name(),
                        (name, given) -> given instanceof String text ? Cleansing.literal(text, column.type()) : given);
            } catch (BadValueException e) {
                throw new SetupException("Cannot use default." + column.name() + ": " + e.getMessage(), e);
            }
        }
    }

    public RowStep in(@Nullable BatchScope scope, Guard guard) {
        return (rows, tolerated) -> apply(rows, scope, guard);
    }

    /** One distinct key of a batch. */
    private static final class Slot {
        final Object given;
        final Object normal;

        @Nullable
        Object answer;

        int rank;

        Slot(Object given, Object normal) {
            this.given = given;
            this.normal = normal;
        }
    }

    private RowStep.Outcome apply(Rows rows, @Nullable BatchScope scope, Guard guard) throws Exception {
        int[] places =
                key.stream().mapToInt(name -> Nearest.column(rows, name, "key")).toArray();
        if (rows.isEmpty() || Arrays.stream(places).anyMatch(place -> place < 0)) {
            return new RowStep.Outcome(rows, List.of());
        }
        Map<Object, Slot> distinct = new LinkedHashMap<>();
        Slot noKey = new Slot("", "");
        Slot[] slots = new Slot[rows.size()];
        for (int row = 0; row < slots.length; row++) {
            Object given = keyOf(rows, row, places);
            slots[row] = given == null
                    ? noKey
                    : distinct.computeIfAbsent(Keys.normal(given), normal -> new Slot(given, normal));
        }
        boolean reordered = ask(distinct.values(), scope, guard) && !rows.hasKinds();
        List<RowFailure> failures = new ArrayList<>();
        IntStream.Builder kept = IntStream.builder();
        int unasked = 0;
        for (int row = 0; row < slots.length; row++) {
            Object answer = slots[row].answer;
            boolean missed = answer == null && rows.kind(row) != RowKind.DELETE;
            if (answer instanceof RuntimeException || (missed && onMiss == OnMiss.FAIL)) {
                failures.add(ColumnValues.failure(
                        row,
                        String.join(", ", key),
                        keyOf(rows, row, places),
                        answer instanceof RuntimeException failure
                                ? failure
                                : new BadValueException("the key has no match")));
            }
            if (answer == LookupSource.UNASKED) {
                unasked++;
            } else if (!missed || onMiss != OnMiss.DROP) {
                kept.add(row);
            }
        }
        IntStream order = reordered
                ? kept.build()
                        .boxed()
                        .sorted(Comparator.comparingInt(row -> slots[row].rank))
                        .mapToInt(row -> row)
                : kept.build();
        return new RowStep.Outcome(join(rows, slots, distinct.values()), failures, order.toArray(), unasked);
    }

    /** Null if a part of it is, since that matches nothing. */
    private static @Nullable Object keyOf(Rows rows, int row, int[] places) {
        if (places.length == 1) {
            return rows.value(row, places[0]);
        }
        List<Object> parts = Arrays.stream(places)
                .mapToObj(place -> rows.value(row, place))
                .filter(Objects::nonNull)
                .toList();
        return parts.size() == places.length ? parts : null;
    }

    /** Returns whether the answers have an order of their own. A miss is not cached, since its row may come any moment. */
    private boolean ask(Collection<Slot> slots, @Nullable BatchScope scope, Guard guard) throws Exception {
        List<Slot> open = new ArrayList<>();
        for (Slot slot : slots) {
            slot.answer = cache == null ? null : cache.getIfPresent(slot.normal);
            if (slot.answer == null) {
                open.add(slot);
            }
        }
        if (open.isEmpty()) {
            return false;
        }
        LookupSource.Answers answers =
                source.find(open.stream().map(slot -> slot.given).toList(), scope, guard);
        if (scope != null && source.readsWithin(scope)) {
            scope.afterRollback(this::forget);
        }
        for (int place = 0; place < open.size(); place++) {
            Object answer = answers.values()[place];
            open.get(place).answer = answer;
            if (cache != null && answer instanceof Map) {
                cache.put(open.get(place).normal, answer);
            }
        }
        int[] order = answers.order();
        for (int rank = 0; order != null && rank < order.length; rank++) {
            open.get(order[rank]).rank = rank + 1;
        }
        return order != null;
    }

    /** What was read may have been the failed transaction's own work. */
    private void forget() {
        source.forget();
        if (cache != null) {
            cache.invalidateAll();
        }
    }

    private Rows join(Rows input, Slot[] slots, Collection<Slot> distinct) {
        Rows rows = input;
        for (Column column : columns(distinct)) {
            String name = column.name();
            Object given = renamed.get(name);
            String own = given != null ? given.toString() : name;
            if (given == null && Names.match(own, input.columns(), Column::name).isPresent()) {
                throw new SetupException("The rows already have a column " + own + ": set rename." + own
                        + " to another name, or to the same to replace it");
            }
            String as = Names.match(own, input.columns(), Column::name)
                    .map(Column::name)
                    .orElse(own);
            int before = input.columnIndex(as);
            Object otherwise = defaults.get(name);
            rows = rows.withColumn(
                    new Column(as, column.type()),
                    row -> slots[row].answer instanceof Map<?, ?> found
                            ? found.get(name)
                            : input.kind(row) != RowKind.DELETE
                                    ? otherwise
                                    : before < 0 ? null : input.value(row, before));
            if (input.hasKinds()) {
                rows = rows.withAbsent(
                        rows.columnIndex(as),
                        row -> input.kind(row) == RowKind.DELETE
                                && slots[row].answer == null
                                && (before < 0 || input.isAbsent(row, before)));
            }
        }
        return rows;
    }

    /** A function's columns show only in its answers. */
    private List<Column> columns(Collection<Slot> slots) {
        List<String> wanted = Names.list(options.getColumns());
        List<Column> all = source.columns();
        if (all.isEmpty()) {
            List<Object> answers = new ArrayList<>(List.of(options.getDefaults()));
            slots.stream()
                    .map(slot -> slot.answer)
                    .filter(Map.class::isInstance)
                    .forEach(answers::add);
            all = RowsReader.read(answers).columns();
        }
        return all.stream()
                .filter(column -> wanted.isEmpty() || wanted.stream().anyMatch(column.name()::equalsIgnoreCase))
                .toList();
    }
}
