package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.batch.Batch;
import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.column.EncodedColumn;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.read.query.ReaderSetup;
import io.github.camelpipeline.internal.transaction.PlaceInLine;
import io.github.camelpipeline.options.ReaderOptions;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Decides on how many connections a reader's batches load. */
final class Connections implements PlaceInLine {
    /** One commits while the others load, and together they fill a line with a delay of some tens of milliseconds. */
    private static final int USUAL = 4;
    /** Smaller batches are not worth a second connection, unless the user asks for one. */
    private static final int FEWEST_ROWS = 1000;

    private static final int LONGEST_PAUSE = 64;
    private static final int READ_AHEAD = 2;
    private static final int SAMPLED_ROWS = 64;
    private static final int OBJECT_BYTES = 40;

    private final @Nullable Integer given;
    private final boolean possible;
    private final boolean pays;
    private volatile boolean orderRequired;
    private int pause = 1;
    private int batchesToGoAlone;

    Connections(ReaderSetup setup) throws SQLException {
        ReaderOptions options = setup.options();
        Database target = setup.checkpointDatabase();
        this.given = options.getConnections();
        // The other ways to read depend on what the batch before has stored.
        this.possible = target != null
                && !target.dialect().hasSingleWriter()
                && options.getFlagColumn() == null
                && !options.reloads()
                && !options.isChangeTracking();
        this.pays = target != null && target.dialect().isServer() && options.getPartitions() == 1;
    }

    /** How many batches may be under way together with this one, itself included. */
    int countFor(Batch batch, Destination destination) {
        if (!possible || orderRequired || batchesToGoAlone > 0 || batch.rows().isEmpty()) {
            return 1;
        }
        if (given != null) {
            return given;
        }
        boolean worthwhile = pays && batch.rows().size() >= FEWEST_ROWS && destination.hasOnlyOwnSteps();
        return worthwhile ? countWithin(Runtime.getRuntime().maxMemory() / 2, batch.rows()) : 1;
    }

    /** As many connections as leave room in so much heap for their batches and for those that are read ahead. */
    static int countWithin(long heap, Rows rows) {
        return (int) Math.max(1, Math.min(USUAL, heap / Math.max(1, heapOf(rows)) - READ_AHEAD));
    }

    /** An estimate from some of the rows, which takes each character as two bytes. */
    private static long heapOf(Rows rows) {
        int step = Math.max(1, rows.size() / SAMPLED_ROWS);
        long bytes = 0;
        for (int column = 0; column < rows.columns().size(); column++) {
            EncodedColumn encoded = rows.encoded(column);
            for (int row = 0; row < rows.size(); row += step) {
                bytes += encoded != null ? Integer.BYTES + encoded.length(row) : heapOf(rows.value(row, column));
            }
        }
        return bytes * step;
    }

    private static long heapOf(@Nullable Object value) {
        long content =
                value instanceof String text ? 2L * text.length() : value instanceof byte[] binary ? binary.length : 0;
        return value == null ? Integer.BYTES : OBJECT_BYTES + content;
    }

    /** Work that has rolled back is lost, so each such time the batches go alone for twice as long. */
    void noteRollback() {
        batchesToGoAlone = pause;
        pause = Math.min(LONGEST_PAUSE, 2 * pause);
    }

    void noteLandedAlone() {
        batchesToGoAlone = Math.max(0, batchesToGoAlone - 1);
    }

    /** A batch that is alone has the order that it needs. */
    @Override
    public void requireOrder() {
        orderRequired = true;
    }
}
