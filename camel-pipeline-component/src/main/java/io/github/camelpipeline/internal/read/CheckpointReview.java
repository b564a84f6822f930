package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.WrittenTable;
import io.github.camelpipeline.internal.checkpoint.Checkpoint;
import io.github.camelpipeline.internal.read.query.Observations;
import io.github.camelpipeline.internal.read.query.ReaderSetup;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a reader's checkpoint is compared with its source and its targets. Each step returns the checkpoint as it
 * should be, which is the same one if nothing has changed.
 */
final class CheckpointReview {
    /** Keeps a poll that finds nothing cheap. */
    private static final Duration BETWEEN_IDLE_REVIEWS = Duration.ofSeconds(5);

    private final ReaderSetup setup;
    private final TableReader reader;
    private final SourceReview source;
    private final WrittenTable.Reached reached = new WrittenTable.Reached();
    private @Nullable TargetReview targets;
    private long due = System.nanoTime();

    CheckpointReview(ReaderSetup setup, TableReader reader, SourceReview source) {
        this.setup = setup;
        this.reader = reader;
        this.source = source;
    }

    WrittenTable.Reached reached() {
        return reached;
    }

    /** Whether the next pass begins with a review, even if it finds no row. */
    boolean isDue() {
        return setup.options().reloads() || System.nanoTime() - due >= 0;
    }

    Checkpoint beforePass(Checkpoint checkpoint, Destination destination) throws SQLException {
        Observations observations = new Observations(checkpoint.name(), checkpoint.observed());
        source.reportHiddenRows(reader.selection());
        source.compare(reader.selection(), reader.mode(), checkpoint.position(), observations);
        Checkpoint reviewed = compareTargets(checkpoint, observations, destination);
        due = System.nanoTime() + BETWEEN_IDLE_REVIEWS.toNanos();
        return reviewed;
    }

    /** A batch would hide that its target had been emptied. */
    Checkpoint beforeFirstBatch(Checkpoint checkpoint, Destination destination) throws SQLException {
        return compareTargets(checkpoint, new Observations(checkpoint.name(), checkpoint.observed()), destination);
    }

    /** The pass may never end, so its targets are noted as soon as they have rows. */
    Checkpoint afterFirstRows(Checkpoint checkpoint, Destination destination) {
        Observations observations = new Observations(checkpoint.name(), checkpoint.observed());
        targets(destination).noteFilled(observations);
        return checkpoint.reviewed(checkpoint.position(), observations.asMap());
    }

    Checkpoint afterPass(Checkpoint checkpoint, Destination destination) throws SQLException {
        Observations observations = new Observations(checkpoint.name(), checkpoint.observed());
        source.compare(reader.selection(), reader.mode(), checkpoint.position(), observations);
        targets(destination).noteAfterPass(observations);
        return checkpoint.reviewed(checkpoint.position(), observations.asMap());
    }

    private Checkpoint compareTargets(Checkpoint checkpoint, Observations observations, Destination destination)
            throws SQLException {
        List<String> position = targets(destination).compare(reader.mode(), checkpoint.position(), observations);
        if (!position.equals(checkpoint.position())) {
            reader.mode().forgetPassedRows(observations);
        }
        return checkpoint.reviewed(position, observations.asMap());
    }

    /** Made at the first pass: a writer that starts later, as those of toD do, would be missing after a restart. */
    private TargetReview targets(Destination destination) {
        if (targets == null) {
            targets = new TargetReview(setup, destination.runningWriters(), reached);
        }
        return targets;
    }
}
