package io.github.camelpipeline.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.BadFileException;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FilePropertiesTest {
    private static final List<String> PIECES = List.of(
            "a", "é", "😀", " ", ",", ";", "\t", "|", "\"", "'", "\n", "\r", "\r\n", "\\N", "NULL", "=", "-", "007",
            "1,5", "_x0041_", "\u0001", "\u001A", "\u00A0", "\u2003", "\uFEFF", "{", "<", "&");
    private static final List<ValueType> TYPES = Stream.of(ValueType.values())
            .filter(type -> type != ValueType.OTHER && type != ValueType.JSON)
            .toList();

    private static Object value(ValueType type, Random random) {
        LocalDateTime time = LocalDateTime.of(1 + random.nextInt(3000), 1, 1, 0, 0)
                .plusSeconds(random.nextInt(31_000_000))
                .plusNanos(random.nextBoolean() ? 1_000_000L * random.nextInt(1000) : random.nextInt(1_000_000_000));
        ZoneOffset offset = ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 48));
        return switch (type) {
            case BOOLEAN -> random.nextBoolean();
            case INTEGER -> random.nextInt();
            case LONG -> random.nextLong() >> random.nextInt(64);
            case BIG_INTEGER -> new BigInteger(100, random);
            case DECIMAL -> BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(6));
            case FLOAT -> Float.intBitsToFloat(random.nextInt());
            case DOUBLE ->
                random.nextBoolean()
                        ? Double.longBitsToDouble(random.nextLong())
                        : List.of(-0.0, 1.125, Double.NaN, Double.NEGATIVE_INFINITY, 0.1 + 0.2)
                                .get(random.nextInt(5));
            case BINARY -> Arrays.copyOf(new BigInteger(64, random).toByteArray(), random.nextInt(8));
            case DATE -> time.toLocalDate();
            case TIME -> time.toLocalTime();
            case OFFSET_TIME -> time.toLocalTime().atOffset(offset);
            case DATE_TIME -> time;
            case OFFSET_DATE_TIME -> time.atOffset(offset);
            case UUID -> new UUID(random.nextLong(), random.nextLong());
            default -> text(random, 5);
        };
    }

    private static String text(Random random, int most) {
        return random.ints(random.nextInt(most), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining());
    }

    private static Rows rows(Random random) {
        List<Column> columns = IntStream.rangeClosed(0, random.nextInt(5))
                .mapToObj(place -> new Column(
                        "c" + place, random.nextBoolean() ? ValueType.TEXT : TYPES.get(random.nextInt(TYPES.size()))))
                .toList();
        RowsBuilder rows = Rows.builder(columns);
        for (int left = random.nextInt(12); left >= 0; left--) {
            rows.add(columns.stream()
                    .map(column -> random.nextInt(4) == 0 ? null : value(column.type(), random))
                    .toArray());
        }
        return rows.build();
    }

    private static byte[] written(Rows rows, FileFormat format, FileOptions options) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Output output = Output.of(
                "out",
                format,
                options,
                rows.columns().stream().map(Column::name).toList(),
                bytes);
        output.write(rows);
        output.finish();
        return bytes.toByteArray();
    }

    private static List<FileBatch> read(byte[] bytes, List<Column> columns, FileOptions options) throws IOException {
        List<String> names = columns.stream().map(Column::name).toList();
        Expected expected = new Expected(names, true, names, name -> columns.stream()
                .filter(column -> column.name().equals(name))
                .findFirst()
                .map(column -> TableColumn.of(name, column.type(), 0, true)));
        List<FileBatch> all = new ArrayList<>();
        try (Content content = Content.of("in", new ByteArrayInputStream(bytes));
                RowFile file = RowFile.open(content, options, expected);
                RowFile.Batches batches = file.batches(5)) {
            for (FileBatch batch = batches.next(); batch != null; batch = batches.next()) {
                all.add(file.typed(batch, expected));
            }
        }
        return all;
    }

    private static List<List<String>> shown(List<? extends Map<String, Object>> rows, List<Column> columns) {
        return rows.stream()
                .map(row -> columns.stream()
                        .map(column -> row.get(column.name()) == null
                                ? null
                                : Conversions.toText(Conversions.convert(row.get(column.name()), column.type())))
                        .toList())
                .toList();
    }

    @ParameterizedTest
    @EnumSource(FileFormat.class)
    void whatIsWrittenReadsBackTheSame(FileFormat format) throws IOException {
        for (int seed = 0; seed < (format == FileFormat.XLSX ? 150 : 600); seed++) {
            Rows rows = rows(new Random(seed * 7919L));
            FileOptions options = new FileOptions();
            options.setEscapeFormulas(seed % 3 == 0);

            List<Map<String, Object>> back = read(written(rows, format, options), rows.columns(), options).stream()
                    .flatMap(batch -> batch.requireSound().stream())
                    .toList();

            assertThat(shown(back, rows.columns())).as("seed %d", seed).isEqualTo(shown(rows, rows.columns()));
        }
    }

    @ParameterizedTest
    @EnumSource(FileFormat.class)
    void damagedAndRandomBytesGiveRowsOrAClearError(FileFormat format) throws IOException {
        int readable = 0;
        int refused = 0;
        for (int seed = 0; seed < (format == FileFormat.XLSX ? 150 : 600); seed++) {
            Random random = new Random(seed * 7919L);
            Rows rows = rows(random);
            byte[] bytes = seed % 5 == 0 ? text(random, 60).getBytes(UTF_8) : written(rows, format, new FileOptions());
            for (int left = seed % 5 == 1 ? bytes.length : random.nextInt(4); left > 0 && bytes.length > 0; left--) {
                bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? '"' : random.nextInt());
            }
            try {
                read(bytes, rows.columns(), new FileOptions());
                readable++;
            } catch (BadFileException e) {
                assertThat(e).hasMessageStartingWith("Cannot read in: ");
                refused++;
            }
        }
        assertThat(List.of(readable, refused)).allMatch(count -> count > 10);
    }

    @Test
    void formulasAreEscapedOnRequestAndNumbersNever() throws IOException {
        FileOptions options = new FileOptions();
        options.setEscapeFormulas(true);

        byte[] csv = written(Rows.of(List.of(Map.of("a", "=1+1"), Map.of("a", -1))), FileFormat.CSV, options);

        assertThat(new String(csv, UTF_8)).isEqualTo("a\n'=1+1\n-1\n");
    }
}
