package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.options.ReaderOptions;
import io.github.camelpipeline.options.TableOptions;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** What a reader is made from. The checkpoint's database is null if a file keeps it. */
public record ReaderSetup(
        Database database,
        String table,
        TableOptions tableOptions,
        ReaderOptions options,
        @Nullable Database checkpointDatabase,
        CheckpointOptions checkpointOptions,
        int timeoutSeconds,
        LongAdder heldBackNanos) {}
