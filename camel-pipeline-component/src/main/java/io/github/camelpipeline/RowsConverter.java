package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.producer.FileBodies;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.value.RowsReader;
import io.github.camelpipeline.rows.Rows;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.camel.Converter;
import org.apache.camel.Exchange;
import org.apache.camel.spi.TypeConverterRegistry;
import org.jspecify.annotations.Nullable;

/** Camel's type converters to and from {@link Rows}. */
@Converter(generateLoader = true)
public final class RowsConverter {
    private RowsConverter() {}

    @Converter
    public static Rows fromIterable(Iterable<?> rows) {
        return RowsReader.read(rows);
    }

    @Converter
    public static Rows fromMap(Map<?, ?> row) {
        return RowsReader.read(row);
    }

    @Converter
    public static Rows fromJson(String json) {
        return RowsReader.read(json);
    }

    @Converter
    public static Rows fromJsonBytes(byte[] json) {
        return RowsReader.read(json);
    }

    @Converter
    public static Rows fromJsonStream(InputStream json) {
        return RowsReader.read(json);
    }

    /** The rows as a JSON array. */
    @Converter
    public static String toJson(Rows rows) {
        return Json.write(rows);
    }

    @Converter
    public static byte[] toJsonBytes(Rows rows) {
        return toJson(rows).getBytes(StandardCharsets.UTF_8);
    }

    @Converter
    public static InputStream toJsonStream(Rows rows) {
        return new ByteArrayInputStream(toJsonBytes(rows));
    }

    /** Records and beans, which share no class that a converter could name. */
    @Converter(fallback = true)
    public static <T> @Nullable T fromAnything(
            Class<T> type, @Nullable Exchange exchange, Object value, TypeConverterRegistry registry) {
        if (type != Rows.class) {
            return null;
        }
        Object content = FileBodies.isContent(value)
                ? registry.getCamelContext().getTypeConverter().convertTo(InputStream.class, exchange, value)
                : value;
        return type.cast(RowsReader.read(content));
    }
}
