package io.github.camelpipeline.internal.file;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import io.github.camelpipeline.options.FileOptions;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arrays within a JSON document, of which the option jsonArray picks the one that has the rows. */
final class JsonArrays {
    /** The option's value for a document that is itself the row. */
    static final String NONE = "none";

    private static final int MOST_NAMED = 5;
    private static final int DEEPEST = 6;

    private final Map<String, String> ofObjects = new LinkedHashMap<>();
    private final List<String> keys = new ArrayList<>();
    private boolean onlyContainers = true;
    private boolean hasArrayOfArrays;
    private boolean single;
    private boolean listed;

    private JsonArrays() {}

    /** The keys that lead to where the parser is, with points between them. */
    static String path(JsonParser parser) {
        Deque<String> keys = new ArrayDeque<>();
        for (JsonStreamContext at = parser.getParsingContext().getParent(); !at.inRoot(); at = at.getParent()) {
            if (at.inObject()) {
                keys.addFirst(at.getCurrentName());
            }
        }
        return String.join(".", keys);
    }

    /** Whether the parser is outside all documents, which may stand in one array. */
    static boolean isAtTop(JsonParser parser) {
        JsonStreamContext at = parser.getParsingContext();
        return at.inRoot() || (at.inArray() && at.getParent().inRoot());
    }

    /** The path that the option gives, which may also be written as a JSON Pointer or begin like a JSONPath. */
    static @Nullable String wanted(FileOptions options) {
        String given = options.getJsonArray();
        if (given == null || given.equals(NONE)) {
            return null;
        }
        return given.startsWith("/") ? given.substring(1).replace('/', '.') : given.replaceFirst("^\\$\\.", "");
    }

    /** Looks through the first object of a file, in constant memory. */
    static JsonArrays of(JsonParser parser) throws IOException {
        JsonArrays arrays = new JsonArrays();
        try (parser) {
            arrays.listed = parser.nextToken() == JsonToken.START_ARRAY;
            if ((arrays.listed ? parser.nextToken() : parser.currentToken()) == JsonToken.START_OBJECT) {
                arrays.readObject(parser, 1);
                arrays.single =
                        (!arrays.listed || parser.nextToken() == JsonToken.END_ARRAY) && parser.nextToken() == null;
            }
        } catch (JsonProcessingException e) {
            // The reading of the rows reports it, with its line.
            arrays.single = false;
        }
        return arrays;
    }

    private void readObject(JsonParser parser, int depth) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            if (depth == 1 && keys.size() < Sample.LINES) {
                keys.add(parser.currentName());
            }
            JsonToken value = parser.nextToken();
            onlyContainers &= depth > 1 || value.isStructStart();
            if (value == JsonToken.START_OBJECT && depth < DEEPEST) {
                readObject(parser, depth + 1);
            } else if (value == JsonToken.START_ARRAY) {
                readArray(parser);
            } else {
                parser.skipChildren();
            }
        }
    }

    private void readArray(JsonParser parser) throws IOException {
        String path = path(parser);
        JsonToken first = parser.nextToken();
        if (first == JsonToken.END_ARRAY && path.matches("data|rows|items|records|results?|values?")) {
            ofObjects.putIfAbsent(path, path);
        }
        for (JsonToken item = first; item != JsonToken.END_ARRAY; item = parser.nextToken()) {
            hasArrayOfArrays |= item == JsonToken.START_ARRAY && path.matches("data|rows|values");
            if (item == JsonToken.START_OBJECT && ofObjects.size() < MOST_NAMED && !keys.isEmpty()) {
                ofObjects.putIfAbsent(path, keys.get(keys.size() - 1));
            }
            parser.skipChildren();
        }
    }

    String choices() {
        return String.join(" or ", ofObjects.keySet());
    }

    /** Refuses a file of one object that is a wrapping of rows, unless the destination shows that it is a row. */
    void requireRows(Content content, FileOptions options, Expected expected) {
        boolean wraps = !ofObjects.isEmpty() || hasArrayOfArrays || (onlyContainers && keys.size() > 1);
        boolean known = ofObjects.isEmpty()
                ? keys.stream().allMatch(expected::has)
                : ofObjects.values().stream().allMatch(expected::has);
        boolean takesAnything = !expected.strict() && !expected.simplified().isEmpty();
        if (!single || !wraps || (listed && ofObjects.isEmpty()) || known || takesAnything) {
            return;
        }
        String asRow = "jsonArray=" + NONE + " if the whole is one row";
        String reason = ofObjects.isEmpty()
                ? "it is one JSON document, and has no array of objects: write one object for each row, or set " + asRow
                : "it is one JSON document with rows inside: set jsonArray=" + choices() + ", or " + asRow;
        boolean saysLines = options.getFormat() != null || content.name().matches("(?i).*\\.(jsonl|ndjson)(\\.gz)?");
        boolean mostlyKnown = 2 * keys.stream().filter(expected::has).count() > keys.size();
        if (!saysLines && !listed && !mostlyKnown) {
            throw content.refusal(reason);
        }
        content.warn(content.name() + " is read as one row, but " + reason);
    }
}
