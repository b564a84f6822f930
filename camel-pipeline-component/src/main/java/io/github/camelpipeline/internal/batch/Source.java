package io.github.camelpipeline.internal.batch;

import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ExecutorService;

/** Something from which a consumer draws batches, pass after pass. */
public interface Source {
    /** The exchange property, and header, that holds a batch's partition. */
    String PARTITION = "CamelPipelinePartition";

    /** The exchange property that says how far the source is read once the batch has committed; a header too, if it is a time. */
    String WATERMARK = "CamelPipelineWatermark";

    /** Threads that last as long as the reader. */
    @FunctionalInterface
    interface Workers {
        /** The executor, with one thread, for a job. */
        ExecutorService get(String job);
    }

    /** One pass over what there is to read. After a failure it can be told to go on. */
    interface Pass extends AutoCloseable {
        /** Delivers batches, and returns true at the end, or false if the destination closed before that. */
        boolean proceed(Destination destination) throws Exception;

        @Override
        default void close() {}
    }

    Pass begin(Workers workers) throws SQLException;

    /** The databases whose outages this source has to get through. */
    List<Database> databases();

    /** The database on which each batch is a transaction, if there is one. */
    default Optional<Database> checkpointDatabase() {
        return databases().stream().findFirst();
    }

    /** The names of the checkpoints that outlast a pass, which no other reader may use. */
    default List<String> checkpointNames() {
        return List.of();
    }

    /** Whether the next pass delivers every row, and not only those after a position. */
    default boolean readsEverythingNext() throws SQLException {
        return false;
    }

    /** About how many rows a pass would read now. */
    default OptionalLong estimate() throws SQLException {
        return OptionalLong.empty();
    }
}
