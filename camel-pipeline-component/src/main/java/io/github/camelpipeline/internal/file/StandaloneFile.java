package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.Rows;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A file that is read without a target table, so that only its own content tells its columns and their types. */
public final class StandaloneFile implements Closeable {
    /** Takes one batch after another. */
    @FunctionalInterface
    public interface BatchHandler {
        void accept(Rows rows) throws IOException;
    }

    private final RowFile file;

    public StandaloneFile(Content content, FileOptions options) {
        this.file = RowFile.open(content, options, Expected.NOTHING);
    }

    public List<String> names() {
        return file.names();
    }

    /** Reads the whole file, and widens the types so that they hold its values too. */
    public void addTo(ColumnTypes types) throws IOException {
        types.add(file);
    }

    /** Reads all rows, and fails at the first bad one. Without {@code inferTypes} the values stay as the file has them. */
    public void read(int batchSize, boolean inferTypes, BatchHandler handler) throws IOException {
        try (RowFile.Batches batches = file.batches(batchSize)) {
            Map<String, TableColumn> types = inferTypes
                    ? ColumnTypes.of(file).stream().collect(Collectors.toMap(TableColumn::name, column -> column))
                    : Map.of();
            Expected expected = new Expected(List.of(), false, List.of(), name -> Optional.ofNullable(types.get(name)));
            for (FileBatch batch = batches.next(); batch != null; batch = batches.next()) {
                handler.accept(file.typed(batch, expected).requireSound());
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
