package io.github.camelpipeline.internal.value;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes {@link Rows} from maps, records, beans and JSON, one or many. */
public final class RowsReader {
    private static final ObjectReader JSON =
            Json.MAPPER.readerFor(Object.class).without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private RowsReader() {}

    /**
     * The rows that a body stands for.
     *
     * @throws IllegalArgumentException if it stands for none
     */
    public static Rows read(Object body) {
        return read(body, Set.of());
    }

    /** As {@link #read(Object)}, but the named properties keep their names whatever their annotations say. */
    public static Rows read(Object body, Set<String> named) {
        if (body instanceof Rows rows) {
            return rows;
        }
        List<Map<String, ?>> maps = new ArrayList<>();
        for (Object item : items(body)) {
            maps.add(toMap(item, maps.size() + 1, named));
        }
        return Rows.of(maps);
    }

    /** One row's values, from a map, a record or a bean. */
    public static Map<String, ?> map(Object row) {
        return toMap(row, 1, Set.of());
    }

    /** One object for each row of a body. */
    public static List<?> items(Object body) {
        try {
            if (body instanceof CharSequence text) {
                String json = text.toString();
                return parse(JSON.createParser(json.startsWith("\uFEFF") ? json.substring(1) : json));
            }
            if (body instanceof byte[] bytes) {
                return parse(JSON.createParser(bytes));
            }
            if (body instanceof InputStream stream) {
                return parse(JSON.createParser(stream));
            }
            if (body instanceof JsonNode tree) {
                return parse(JSON.treeAsTokens(tree));
            }
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            // Jackson's own message would quote the input.
            throw new IllegalArgumentException("The body is not valid JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<@Nullable Object> items = new ArrayList<>();
        if (body instanceof Iterable<?> many) {
            many.forEach(items::add);
        } else if (body instanceof Iterator<?> many) {
            many.forEachRemaining(items::add);
        } else if (body instanceof Stream<?> many) {
            many.forEachOrdered(items::add);
        } else if (body.getClass().isArray()) {
            IntStream.range(0, Array.getLength(body)).forEach(place -> items.add(Array.get(body, place)));
        } else {
            items.add(body);
        }
        return items;
    }

    /** An object, an array of objects, or one object after another as in JSON Lines. */
    private static List<?> parse(JsonParser parser) throws IOException {
        List<@Nullable Object> items = new ArrayList<>();
        try (parser) {
            while (parser.nextToken() != null) {
                Object value = JSON.readValue(parser);
                if (value instanceof List<?> many) {
                    items.addAll(many);
                } else {
                    items.add(value);
                }
            }
        }
        return items;
    }

    private static Map<String, ?> toMap(@Nullable Object item, int number, Set<String> named) {
        if (item instanceof Row row) {
            return row;
        }
        if (item instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            map.forEach((name, value) -> row.put(String.valueOf(name), value));
            return row;
        }
        if (item instanceof JsonNode tree && tree.isObject()) {
            return toMap(items(tree).get(0), number, named);
        }
        if (item == null || !Beans.isBean(item.getClass())) {
            throw new IllegalArgumentException("Row " + number + " is "
                    + (item == null ? "null" : "a " + item.getClass().getName())
                    + ", not a map, record, bean or JSON object");
        }
        return Beans.read(item, named);
    }
}
