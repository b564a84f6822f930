package io.github.camelpipeline.internal.read;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.read.query.Partition;
import io.github.camelpipeline.internal.read.query.ReaderSetup;
import io.github.camelpipeline.internal.step.Workers;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Reads the partitions of a table side by side, or the one that this reader was given. */
final class Partitions implements Source {
    private final List<TableReader> readers = new ArrayList<>();
    private final int count;
    private final boolean takeTurns;

    Partitions(ReaderSetup setup, String name) throws SQLException {
        Integer only = setup.options().getPartition();
        this.count = setup.options().getPartitions();
        for (int number = 0; number < count; number++) {
            if (only == null || only == number) {
                readers.add(new TableReader(setup, name + "/" + number, new Partition(number, count)));
            }
        }
        readers.get(0).verifySplit(name);
        for (TableReader reader : readers) {
            reader.verifyCheckpoint();
        }
        this.takeTurns = readers.size() == 1
                || (setup.checkpointDatabase() != null
                        && setup.checkpointDatabase().dialect().hasSingleWriter());
    }

    @Override
    public List<Database> databases() {
        return readers.get(0).databases();
    }

    @Override
    public Optional<Database> checkpointDatabase() {
        return readers.get(0).checkpointDatabase();
    }

    @Override
    public List<String> checkpointNames() {
        return readers.stream()
                .flatMap(reader -> reader.checkpointNames().stream())
                .toList();
    }

    @Override
    public boolean readsEverythingNext() throws SQLException {
        for (TableReader reader : readers) {
            if (!reader.readsEverythingNext()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public OptionalLong estimate() throws SQLException {
        return readers.get(0).estimate().stream()
                .map(rows -> rows * readers.size() / count)
                .findFirst();
    }

    @Override
    public Pass begin(Workers workers) {
        return new Together(workers);
    }

    /** After one partition fails, the others end their batch; going on resumes those that have not finished. */
    private final class Together implements Pass {
        private final Workers workers;
        private final Map<TableReader, TablePass> passes = new ConcurrentHashMap<>();
        private final Set<TableReader> finished = ConcurrentHashMap.newKeySet();
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        Together(Workers workers) {
            this.workers = workers;
        }

        @Override
        public boolean proceed(Destination destination) throws Exception {
            failure.set(null);
            // All look at the targets before any writes to them, which would hide that they had been emptied.
            for (TableReader reader : readers) {
                if (!passes.containsKey(reader)) {
                    passes.put(reader, reader.begin(workers));
                }
                requireNonNull(passes.get(reader)).reviewIfDue(destination);
            }
            List<Future<?>> running = new ArrayList<>();
            for (TableReader reader : readers) {
                if (finished.contains(reader)) {
                    continue;
                }
                if (takeTurns) {
                    proceed(reader, destination);
                } else {
                    running.add(workers.get("Partition" + readers.indexOf(reader))
                            .submit(() -> proceed(reader, destination)));
                }
            }
            for (Future<?> partition : running) {
                partition.get();
            }
            Throwable first = failure.get();
            if (first instanceof Error error) {
                throw error;
            }
            if (first != null) {
                throw (Exception) first;
            }
            return finished.size() == readers.size();
        }

        private void proceed(TableReader reader, Destination destination) {
            try {
                if (requireNonNull(passes.get(reader)).proceed(untilFailure(destination))) {
                    finished.add(reader);
                }
            } catch (Exception | Error e) {
                failure.compareAndSet(null, e);
            }
        }

        private Destination untilFailure(Destination destination) {
            return new Destination() {
                @Override
                public boolean isOpen() {
                    return failure.get() == null && destination.isOpen();
                }

                @Override
                public void deliver(Rows rows, BatchScope scope, Map<String, Object> properties) throws Exception {
                    destination.deliver(rows, scope, properties);
                }

                @Override
                public boolean hasOnlyOwnSteps() {
                    return destination.hasOnlyOwnSteps();
                }

                @Override
                public void missed() {
                    destination.missed();
                }

                @Override
                public void committed(int rows) {
                    destination.committed(rows);
                }
            };
        }

        @Override
        public void close() {
            passes.values().forEach(Pass::close);
        }
    }
}
