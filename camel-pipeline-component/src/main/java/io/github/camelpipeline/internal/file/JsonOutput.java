package io.github.camelpipeline.internal.file;

import com.fasterxml.jackson.core.JsonGenerator;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON Lines, with text for the values that JSON has no type for. */
final class JsonOutput implements Output {
    private final JsonGenerator json;

    JsonOutput(OutputStream out) throws IOException {
        json = Json.MAPPER.createGenerator(out).setRootValueSeparator(null);
    }

    @Override
    public void write(Rows rows) throws IOException {
        for (int row = 0; row < rows.size(); row++) {
            json.writeStartObject();
            for (int place = 0; place < rows.columns().size(); place++) {
                if (!rows.isAbsent(row, place)) {
                    json.writeFieldName(rows.columns().get(place).name());
                    write(rows.value(row, place));
                }
            }
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private void write(@Nullable Object value) throws IOException {
        if (value == null) {
            json.writeNull();
        } else if (value instanceof Boolean flag) {
            json.writeBoolean(flag);
        } else if (isOrdinaryNumber(value)) {
            json.writeNumber(Conversions.toText(value));
        } else if (value instanceof Map || value instanceof List) {
            json.writeRawValue(Json.write(value));
        } else {
            json.writeString(Conversions.toText(value));
        }
    }

    /** NaN, the infinities and -0 survive only as text. */
    static boolean isOrdinaryNumber(Object value) {
        if (!(value instanceof Number number)) {
            return false;
        }
        return !(value instanceof Double || value instanceof Float)
                || (Double.isFinite(number.doubleValue()) && Double.compare(number.doubleValue(), -0.0) != 0);
    }

    @Override
    public void finish() throws IOException {
        json.flush();
    }
}
