package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.ValueType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.PropertyBindingSupport;
import org.jspecify.annotations.Nullable;

/** Reads a file as a load does, and shows the table as one line: {@code id long|name text / 1|Ann}. */
final class ReadTable {
    private static final DefaultCamelContext CONTEXT = new DefaultCamelContext();

    private ReadTable() {}

    /** A file whose lines are parted by a tilde. */
    static byte[] lines(String text) {
        return text.replace('~', '\n').replace('»', '\t').getBytes(StandardCharsets.UTF_8);
    }

    /** Options such as {@code a=1&b=2}. */
    static FileOptions options(@Nullable String given) {
        FileOptions options = new FileOptions();
        for (String option : given == null ? new String[0] : given.split("&", -1)) {
            String[] parts = option.split("=", 2);
            PropertyBindingSupport.build().withMandatory(true).bind(CONTEXT, options, parts[0], parts[1]);
        }
        return options;
    }

    /** Finds the columns first, and then reads the file for a table with those. */
    static String created(byte[] bytes, FileOptions options) throws IOException {
        List<TableColumn> columns;
        try (Content content = Content.of("in", new ByteArrayInputStream(bytes));
                RowFile file = RowFile.open(content, options, Expected.NOTHING)) {
            columns = ColumnTypes.of(file);
        }
        return columns.stream()
                        .map(column ->
                                column.name() + " " + column.type().name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.joining("|"))
                + " / " + rows(bytes, options, columns);
    }

    /** For a table such as {@code id long|name text}. A bad row shows as its line. */
    static String into(String table, byte[] bytes, FileOptions options) throws IOException {
        return rows(
                bytes,
                options,
                Stream.of(table.split("\\|", -1))
                        .map(column -> column.split(" ", -1))
                        .map(words ->
                                TableColumn.of(words[0], ValueType.valueOf(words[1].toUpperCase(Locale.ROOT)), 0, true))
                        .toList());
    }

    private static String rows(byte[] bytes, FileOptions options, List<TableColumn> columns) throws IOException {
        Map<String, TableColumn> byName = new LinkedHashMap<>();
        columns.forEach(column -> byName.put(column.name(), column));
        Expected expected = new Expected(
                byName.keySet(), true, List.copyOf(byName.keySet()), name -> Optional.ofNullable(byName.get(name)));
        StringJoiner shown = new StringJoiner(" / ");
        try (Content content = Content.of("in", new ByteArrayInputStream(bytes));
                RowFile file = RowFile.open(content, options, expected);
                RowFile.Batches batches = file.batches(100)) {
            for (FileBatch read = batches.next(); read != null; read = batches.next()) {
                FileBatch batch = file.typed(read, expected);
                for (int row = 0; row < batch.rows().size(); row++) {
                    RowFailure fault = batch.faults().get(row);
                    shown.add(
                            fault != null
                                    ? "bad line " + batch.rows().origin(row).line() + ": " + fault.summary()
                                    : shown(batch.rows().get(row), columns));
                }
            }
        }
        return shown.toString();
    }

    private static String shown(Map<String, Object> row, List<TableColumn> columns) {
        return columns.stream()
                .map(column -> row.get(column.name()) == null
                        ? "null"
                        : Conversions.toText(Conversions.convert(row.get(column.name()), column.type())))
                .collect(Collectors.joining("|"));
    }
}
