package io.github.camelpipeline.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.batch.SourceTable;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.read.query.ReaderSetup;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.write.Mapping;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.options.ReaderOptions;
import io.github.camelpipeline.options.TableOptions;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;

/** Runs a reader on PostgreSQL, with a model in place of one part of its dialect, into a table that commits with it. */
abstract class ModelSupport {
    final TestDatabase source = Engine.POSTGRESQL.create();
    final TestDatabase target = Engine.POSTGRESQL.create();
    final ReaderOptions options = new ReaderOptions();
    final TableOptions tableOptions = new TableOptions();
    /** Each committed batch, as the kinds and ids of its rows. */
    final List<List<String>> batches = new ArrayList<>();

    private final ExecutorService worker = Executors.newSingleThreadExecutor();
    private final String method;
    private final Object model;

    ModelSupport(String method, Object model) {
        this.method = method;
        this.model = model;
    }

    /** A process dies. */
    static final class Crash extends Exception {}

    @AfterEach
    void dropDatabases() throws InterruptedException {
        worker.shutdown();
        worker.awaitTermination(1, TimeUnit.MINUTES);
        source.close();
        target.close();
    }

    /** One poll by a new reader. Returns what it delivered. */
    List<String> poll() throws Exception {
        return poll(Integer.MAX_VALUE);
    }

    /** The same, but it dies once it has written the batch after so many, and before that commits. */
    List<String> poll(int surviving) throws Exception {
        Dialect real = new Database(source.dataSource()).dialect();
        Dialect dialect = (Dialect) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Dialect.class},
                (proxy, called, arguments) -> called.getName().equals(method) ? model : called.invoke(real, arguments));
        Database written = new Database(target.dataSource());
        TableWriter writer = new TableWriter(
                new TableWriter.Setup(written, "t", new TableOptions(), new WriterOptions(), Mapping.NONE, 60),
                List.of());
        Source reader = TableReader.open(
                new ReaderSetup(
                        new Database(source.dataSource(), dialect),
                        "t",
                        tableOptions,
                        options,
                        written,
                        new CheckpointOptions(),
                        60,
                        new LongAdder()),
                "t");
        batches.clear();
        try (Source.Pass pass = reader.begin(job -> worker)) {
            pass.proceed(new Destination() {
                @Override
                public boolean isOpen() {
                    return true;
                }

                @Override
                public void deliver(Rows rows, BatchScope scope, Map<String, Object> properties) throws Exception {
                    assertThat(writer.begin(scope, Map.of())
                                    .readFrom((SourceTable) properties.get(SourceTable.PROPERTY))
                                    .apply(rows, 0)
                                    .failures())
                            .isEmpty();
                    if (batches.size() == surviving) {
                        throw new Crash();
                    }
                    batches.add(IntStream.range(0, rows.size())
                            .mapToObj(row -> rows.kind(row).name().charAt(0) + ""
                                    + rows.get(row).get("id"))
                            .toList());
                }

                @Override
                public void committed(int rows) {}
            });
        } catch (Crash expected) {
            // The next poll starts from what was committed.
        }
        return batches.stream().flatMap(List::stream).toList();
    }
}
