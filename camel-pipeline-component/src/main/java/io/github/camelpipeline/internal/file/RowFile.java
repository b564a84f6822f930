package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An open file of rows, in any format. Its rows can be read any number of times. */
public final class RowFile implements Closeable {
    /** Bounds a batch of long texts. */
    private static final int BATCH_CHARACTERS = 4 << 20;

    private static final int BATCH_CELLS = 1 << 19;

    @FunctionalInterface
    private interface Opener {
        Line.Source open() throws IOException;
    }

    private final Content content;
    private final FileOptions options;
    private final FileFormat format;
    private final Opener lines;
    private final Header header;
    private final char delimiter;
    private final String delivery = UUID.randomUUID().toString();
    private final Map<List<Object>, ColumnReader> readers = new ConcurrentHashMap<>();
    private @Nullable Workbook workbook;
    private volatile boolean repeated;
    private volatile boolean written;

    private RowFile(Content content, FileOptions options, Expected expected) throws IOException {
        this.content = content;
        this.options = options;
        this.format = Formats.of(content, options);
        if (format == FileFormat.XLSX) {
            Workbook book = Workbook.open(content, options, expected);
            workbook = book;
            lines = book::lines;
            delimiter = '\t';
            header = book.header();
        } else if (format == FileFormat.JSONL) {
            Encoding encoding = Encoding.of(content, options);
            Map<String, Integer> places = new LinkedHashMap<>();
            lines = () -> new JsonLines(content, options, encoding, places);
            delimiter = ',';
            header = Header.ofKeys(content, lines.open(), places.keySet());
        } else {
            CsvLines.Style style = CsvStyles.of(content, options, Encoding.of(content, options), expected.simplified());
            lines = () -> new CsvLines(content, options, style);
            delimiter = style.delimiter();
            try (Line.Source first = lines.open()) {
                header = Header.find(content, options, first, expected);
            }
        }
    }

    /** Settles how the file is written. The caller closes the content, after the file. */
    public static RowFile open(Content content, FileOptions options, Expected expected) {
        try {
            Formats.verify(options);
            return new RowFile(content, options, expected);
        } catch (IOException e) {
            throw content.failure(e);
        }
    }

    public String name() {
        return content.name();
    }

    /** Tells this opening of the file from any other. */
    public String delivery() {
        return delivery;
    }

    /** Notes that a writer took rows of this delivery, or left them out since it has had the file. */
    public void noteWrite(boolean isNew) {
        if (isNew) {
            written = true;
        } else {
            repeated = true;
        }
    }

    /** Whether all writers have had this file before. */
    public boolean isOnlyRepeated() {
        return repeated && !written;
    }

    public Content content() {
        return content;
    }

    public List<String> names() {
        return header.names().stream().filter(name -> !name.isEmpty()).toList();
    }

    FileOptions options() {
        return options;
    }

    FileFormat format() {
        return format;
    }

    char delimiter() {
        return delimiter;
    }

    FileColumn column(String name) {
        return new FileColumn(this, name, header.names().indexOf(name));
    }

    Line.Source rows() throws IOException {
        boolean json = format == FileFormat.JSONL;
        return new Records(
                lines.open(),
                header,
                json || format == FileFormat.XLSX || options.isAllowShortRows(),
                json ? Line.ABSENT : null,
                delimiter);
    }

    /** The rows from the first, with the values as the file has them. */
    public Batches batches(int size) {
        try {
            return new Batches(
                    rows(),
                    Math.min(
                            size,
                            Math.max(1, BATCH_CELLS / Math.max(1, header.names().size()))));
        } catch (IOException e) {
            throw content.failure(e);
        }
    }

    /** Reads the text of this file's columns as the types that they go to, under the names that are expected there. */
    public FileBatch typed(FileBatch batch, Expected expected) {
        return typed(batch, expected, false);
    }

    /** The same for rows that steps may have changed. A plain number that a step wrote is not in the file's format. */
    public FileBatch typedAfterSteps(Rows rows, Expected expected) {
        return typed(new FileBatch(rows, new TreeMap<>()), expected, true);
    }

    private FileBatch typed(FileBatch batch, Expected expected, boolean afterSteps) {
        Rows rows = batch.rows();
        NavigableMap<Integer, RowFailure> faults = new TreeMap<>(batch.faults());
        List<Column> spelled = new ArrayList<>();
        for (int place = 0; place < rows.columns().size(); place++) {
            String own = rows.columns().get(place).name();
            String name = expected.spelling(own);
            name = rows.columnIndex(name) >= 0
                            || spelled.stream().map(Column::name).anyMatch(name::equals)
                    ? own
                    : name;
            TableColumn target = expected.target().apply(name).orElse(null);
            if (target != null
                    && ColumnReader.reads(target.type())
                    && header.names().contains(own)) {
                ColumnReader reader =
                        readers.computeIfAbsent(List.of(own, target), unused -> new ColumnReader(column(own), target));
                rows = read(
                        afterSteps ? PlainNumbers.ofSteps(rows, place, target) : rows, place, reader, target, faults);
            }
            spelled.add(new Column(name, rows.columns().get(place).type()));
        }
        return new FileBatch(
                rows.project(spelled, IntStream.range(0, spelled.size()).toArray()), faults);
    }

    private static Rows read(
            Rows rows, int place, ColumnReader reader, TableColumn target, Map<Integer, RowFailure> faults) {
        return rows.mapColumn(place, target.type(), row -> {
            Object cell = rows.value(row, place);
            try {
                return cell instanceof String text ? reader.read(text) : cell;
            } catch (BadValueException e) {
                faults.putIfAbsent(row, RowFailure.ofValue(row, target.name(), cell, String.valueOf(e.getMessage())));
                return cell;
            }
        });
    }

    @Override
    public void close() throws IOException {
        if (workbook != null) {
            workbook.close();
        }
    }

    /** One pass over the rows. */
    public final class Batches implements Closeable {
        private final Line.Source source;
        private final int size;
        private final SwallowedRows swallowed = new SwallowedRows(RowFile.this);
        private final int[] cells = IntStream.range(0, header.names().size())
                .filter(cell -> !header.names().get(cell).isEmpty())
                .toArray();
        private final List<Column> columns = names().stream()
                .map(name -> new Column(
                        name, format == FileFormat.CSV || format == FileFormat.TSV ? ValueType.TEXT : ValueType.OTHER))
                .toList();

        private Batches(Line.Source source, int size) {
            this.source = source;
            this.size = size;
        }

        /** The next batch, or null at the end. */
        public @Nullable FileBatch next() {
            RowsBuilder builder = Rows.builder(columns);
            NavigableMap<Integer, RowFailure> faults = new TreeMap<>();
            long[] numbers = new long[size];
            BitSet partial = new BitSet();
            @Nullable Object[] row = new Object[cells.length];
            for (long characters = 0; builder.size() < size && characters < BATCH_CHARACTERS; ) {
                Line line = nextLine();
                if (line == null) {
                    break;
                }
                for (int column = 0; column < row.length; column++) {
                    Object cell = line.cells()[cells[column]];
                    if (cell instanceof String text) {
                        characters += text.length();
                    } else if (cell == Line.ABSENT) {
                        partial.set(column);
                    } else {
                        cell = cell == Line.NULL ? null : cell instanceof Line.Quoted quoted ? quoted.text() : cell;
                        characters += cell instanceof Map || cell instanceof List || cell instanceof String
                                ? cell.toString().length()
                                : 0;
                    }
                    row[column] = cell;
                }
                if (line.fault() != null) {
                    faults.put(builder.size(), fault(builder.size(), line, line.fault()));
                }
                numbers[builder.size()] = line.number();
                builder.add(row);
            }
            return builder.size() == 0 ? null : new FileBatch(finish(builder.build(), partial, numbers), faults);
        }

        private @Nullable Line nextLine() {
            try {
                Line line = source.next();
                swallowed.see(line);
                return line;
            } catch (IOException e) {
                throw content.failure(e);
            }
        }

        private RowFailure fault(int row, Line line, String reason) {
            int cell = Math.min(line.faultyCell(), header.names().size() - 1);
            String column = cell < 0 || header.names().get(cell).isEmpty()
                    ? null
                    : header.names().get(cell);
            return new RowFailure(row, column, column == null ? null : line.text(cell), reason, reason, null);
        }

        private Rows finish(Rows built, BitSet partial, long[] numbers) {
            Rows rows = built;
            for (int column : partial.stream().toArray()) {
                rows = rows.withAbsent(column, row -> built.value(row, column) == Line.ABSENT);
            }
            Rows asRead = rows;
            return rows.withOrigins(row -> Origin.ofLine(name(), numbers[row], asRead.get(row)));
        }

        @Override
        public void close() throws IOException {
            source.close();
        }
    }
}
