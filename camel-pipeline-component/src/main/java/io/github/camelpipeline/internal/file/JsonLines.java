package io.github.camelpipeline.internal.file;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.BadFileException;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON Lines, in which a malformed line is one bad row; or JSON laid out in any way, in which a fault ends the reading. */
final class JsonLines implements Line.Source {
    private static final ObjectReader VALUES =
            Json.MAPPER.readerFor(Object.class).without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final Content content;
    private final FileOptions options;
    private final Encoding encoding;
    private final Map<String, Integer> places;
    private final Rewindable text;
    private final @Nullable JsonParser whole;
    private final JsonFactory factory;
    private final @Nullable String array;
    private long sinceRow;
    private boolean inArray;
    private boolean foundArray;
    private boolean foundInDocument;
    private long firstWithoutArray;

    /** Each new key is added to the places. */
    JsonLines(Content content, FileOptions options, Encoding encoding, Map<String, Integer> places) throws IOException {
        this.content = content;
        this.options = options;
        this.encoding = encoding;
        this.places = places;
        this.array = JsonArrays.wanted(options);
        this.factory = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxStringLength(options.getMaxFieldSize())
                        .maxNumberLength(150_000)
                        .build())
                .build();
        String head = encoding.head(content, options).stripLeading();
        String first = head.lines().findFirst().orElse("").strip();
        boolean laidOut = array != null
                || first.startsWith("[")
                || (!first.isEmpty()
                        && first.length() < head.length()
                        && "{,:[".contains(first.substring(first.length() - 1))
                        && !head.lines().skip(1).findFirst().orElse("").matches("\\{.*}"));
        this.text = new Rewindable(encoding.open(content, options));
        this.whole = laidOut ? factory.createParser(new Bounded(encoding.open(content, options))) : null;
    }

    JsonArrays arrays() throws IOException {
        return JsonArrays.of(factory.createParser(encoding.open(content, options)));
    }

    @Override
    public @Nullable Line next() throws IOException {
        if (whole != null) {
            return fromWhole(whole);
        }
        while (!text.isAtEnd()) {
            long number = text.line();
            String raw = text.skip(number, options.maxRowSize());
            if (raw.length() >= options.maxRowSize()) {
                throw content.tooLarge(number);
            }
            if (!raw.isBlank()) {
                return parse(raw, number);
            }
        }
        return null;
    }

    private Line parse(String raw, long number) throws IOException {
        try (JsonParser parser = factory.createParser(raw)) {
            if (VALUES.readValue(parser) instanceof Map<?, ?> object && parser.nextToken() == null) {
                return line(object, number);
            }
            return unreadable(raw, number);
        } catch (StreamConstraintsException e) {
            throw beyondLimit(e, number);
        } catch (JsonProcessingException | NumberFormatException e) {
            return unreadable(raw, number);
        }
    }

    /** The text goes into the first column, so that a dead letter keeps it. */
    private Line unreadable(String raw, long number) {
        return encoding.check(new Line(number, new Object[] {raw}, "the line is not one JSON object", -1));
    }

    private @Nullable Line fromWhole(JsonParser parser) throws IOException {
        try {
            JsonToken token = array == null ? nextAtTop(parser) : nextInArray(parser, array);
            if (token == null) {
                return null;
            }
            long number = parser.currentTokenLocation().getLineNr();
            sinceRow = 0;
            Object value = VALUES.readValue(parser);
            return value instanceof Map<?, ?> object ? line(object, number) : unreadable(Json.write(value), number);
        } catch (StreamConstraintsException e) {
            throw beyondLimit(e, parser.currentLocation().getLineNr());
        } catch (JsonProcessingException | NumberFormatException e) {
            throw content.refusal(
                    "it is not valid JSON on line " + parser.currentLocation().getLineNr());
        }
    }

    private static @Nullable JsonToken nextAtTop(JsonParser parser) throws IOException {
        JsonToken token = parser.nextToken();
        while (token == JsonToken.END_ARRAY
                || (token == JsonToken.START_ARRAY
                        && parser.getParsingContext().getParent().inRoot())) {
            token = parser.nextToken();
        }
        return token;
    }

    /** The start of the next item of any array with this path. A file may have one in each of several documents. */
    private @Nullable JsonToken nextInArray(JsonParser parser, String path) throws IOException {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            if (inArray && token != JsonToken.END_ARRAY) {
                return token;
            }
            sinceRow = 0;
            inArray = token == JsonToken.START_ARRAY && JsonArrays.path(parser).equals(path);
            foundArray |= inArray;
            foundInDocument |= inArray;
            if (token == JsonToken.END_OBJECT && JsonArrays.isAtTop(parser)) {
                if (!foundInDocument && firstWithoutArray == 0) {
                    firstWithoutArray = parser.currentLocation().getLineNr();
                }
                foundInDocument = false;
            }
        }
        if (!foundArray) {
            String choices = arrays().choices();
            throw content.refusal("it has no array " + path + ": "
                    + (choices.isEmpty() ? "leave jsonArray out" : "set jsonArray=" + choices));
        }
        if (firstWithoutArray > 0) {
            content.warn("The document that ends on line " + firstWithoutArray + " of " + content.name()
                    + " has no array " + path + ", so it gives no rows. Correct it or jsonArray if it should");
        }
        return null;
    }

    private BadFileException beyondLimit(StreamConstraintsException cause, long line) {
        String message = String.valueOf(cause.getMessage());
        if (message.contains("nesting depth")) {
            return content.refusal("its JSON is nested more than " + StreamReadConstraints.DEFAULT_MAX_DEPTH
                    + " deep on line " + line + ": flatten the nesting, or write that value as text");
        }
        return message.startsWith("String")
                ? content.tooLarge(line)
                : content.refusal("a number or a key on line " + line + " is longer than any database takes");
    }

    private Line line(Map<?, ?> object, long number) {
        object.keySet().forEach(key -> places.putIfAbsent(key.toString(), places.size()));
        if (places.size() > options.getMaxColumns()) {
            throw content.tooWide(number);
        }
        @Nullable Object[] cells = new Object[places.size()];
        Arrays.fill(cells, Line.ABSENT);
        object.forEach((key, value) -> cells[requireNonNull(places.get(key.toString()))] = value == null
                ? Line.NULL
                : value instanceof String string && string.isBlank() ? new Line.Quoted(string) : value);
        return encoding.check(new Line(number, cells));
    }

    @Override
    public void close() throws IOException {
        try (text) {
            if (whole != null) {
                whole.close();
            }
        }
    }

    /** Ends an object that would fill the heap. */
    private final class Bounded extends java.io.FilterReader {
        Bounded(Reader source) {
            super(source);
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            if (sinceRow > options.maxRowSize()) {
                throw content.tooLarge(0);
            }
            int count = super.read(into, offset, length);
            sinceRow += count;
            return count;
        }
    }
}
