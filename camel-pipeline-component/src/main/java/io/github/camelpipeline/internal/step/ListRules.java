package io.github.camelpipeline.internal.step;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.value.RowsReader;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Cleansing of collections, arrays, and JSON arrays as text. */
final class ListRules {
    static final ValueRule NO_BLANKS = list(
            items -> items.removeIf(item -> item == null || (item instanceof String text && TextRules.isBlank(text))));

    private ListRules() {}

    static void addTo(Map<String, Function<Call, ValueRule>> operations) {
        operations.put("removeNulls", Cleansing.plain(list(items -> items.removeIf(Objects::isNull))));
        operations.put(
                "removeEmpty", Cleansing.plain(list(items -> items.removeIf(item -> item == null || item.equals("")))));
        operations.put("removeDuplicates", Cleansing.plain(list(items -> {
            Set<@Nullable Object> seen = new HashSet<>();
            items.removeIf(item -> !seen.add(item == null ? null : Keys.normal(item)));
        })));
        operations.put("sort", Cleansing.plain(list(items -> items.sort(Comparator.nullsFirst(ListRules::compare)))));
        operations.put("reverse", Cleansing.plain(list(Collections::reverse)));
        operations.put("take", call -> {
            int count = call.taking(1, 1).count(0);
            return list(items ->
                    items.subList(Math.min(count, items.size()), items.size()).clear());
        });
        operations.put("skip", call -> {
            int count = call.taking(1, 1).count(0);
            return list(items -> items.subList(0, Math.min(count, items.size())).clear());
        });
    }

    @SuppressWarnings("unchecked")
    private static int compare(Object one, Object other) {
        if (one instanceof Comparable<?> && one.getClass() == other.getClass()) {
            return ((Comparable<Object>) one).compareTo(other);
        }
        if (one instanceof Number && other instanceof Number) {
            return compare(Conversions.convert(one, ValueType.DECIMAL), Conversions.convert(other, ValueType.DECIMAL));
        }
        throw new BadValueException("the items are of kinds that have no order");
    }

    private static ValueRule list(java.util.function.Consumer<List<@Nullable Object>> change) {
        return ValueRule.of(value -> {
            Object given = value instanceof String text && text.stripLeading().startsWith("[") ? parse(text) : value;
            if (!(given instanceof Collection) && !given.getClass().isArray()) {
                throw Cleansing.wrongKind(value, "lists");
            }
            List<@Nullable Object> items =
                    new ArrayList<>(given instanceof byte[] ? List.of(given) : RowsReader.items(given));
            change.accept(items);
            return value instanceof String ? Json.write(items) : Collections.unmodifiableList(items);
        });
    }

    private static Object parse(String json) {
        try {
            return Json.MAPPER.readValue(json, Object.class);
        } catch (JsonProcessingException e) {
            throw new BadValueException("the text is no JSON array");
        }
    }
}
