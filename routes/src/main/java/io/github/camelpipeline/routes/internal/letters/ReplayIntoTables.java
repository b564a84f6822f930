package io.github.camelpipeline.routes.internal.letters;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.DeadLetterEndpoint;
import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.routes.Job;
import io.github.camelpipeline.routes.internal.arguments.EndpointOptions;
import io.github.camelpipeline.routes.internal.job.CopyRoute;
import io.github.camelpipeline.routes.internal.job.JobCounters;
import io.github.camelpipeline.routes.internal.job.StagedJob;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;

/** Replays dead letters straight into the tables that rejected them, without the route that they came from. */
public final class ReplayIntoTables {
    /** The letters of one queue for one table, which one job replays. */
    public record Group(String queue, String target) {}

    /**
     * The letters to replay.
     *
     * @param ids tells by its id whether a letter is to be replayed
     * @param gone how many letters of a corrected file do not wait any more
     * @param firstGone the line of the first of those
     */
    public record Selection(Set<Group> groups, Predicate<String> ids, long gone, long firstGone) {}

    private final WaitingLetters stored;
    private final @Nullable String name;
    private final Map<String, String> writeOptions;
    private final Map<String, Table> tables = new HashMap<>();

    /** A null name stands for all queues. */
    public ReplayIntoTables(WaitingLetters stored, @Nullable String name, Map<String, String> writeOptions) {
        this.stored = stored;
        this.name = name;
        this.writeOptions = writeOptions;
    }

    /** Checks the options and the letters' tables, and selects every letter that waits. */
    public Selection selectAll() throws Exception {
        checkWriteOptions();
        Set<Group> groups = new LinkedHashSet<>();
        stored.forEach(name, letter -> groups.add(groupOf(letter)));
        return new Selection(groups, id -> true, 0, 0);
    }

    /** Checks the options and the whole file, stores the file's corrections, and selects the letters in it. */
    public Selection selectAndCorrect(Path file) throws Exception {
        checkWriteOptions();
        Set<Group> groups = new LinkedHashSet<>();
        CorrectedLetters corrections = new CorrectedLetters(stored, name, file, this::table);
        corrections.check(letter -> groups.add(groupOf(letter)));
        corrections.store();
        return new Selection(groups, corrections::covers, corrections.gone(), corrections.firstGone());
    }

    private void checkWriteOptions() throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            context.start();
            writer(context);
        }
    }

    /** Refuses a letter whose table is missing. */
    private Group groupOf(DeadLetter letter) throws SQLException {
        table(letter);
        return new Group(letter.name(), letter.target());
    }

    /** Starts to replay those letters of a group whose ids are chosen. */
    public Job start(Group group, Predicate<String> chosen) throws Exception {
        CamelContext context = new DefaultCamelContext();
        try {
            JobCounters counters = JobCounters.watch(context);
            context.start();
            DataSource database = stored.database().dataSource();
            DeadLetterEndpoint letters = stored.replayEndpoint(
                    context.getComponent("pipeline-dead-letter"),
                    group.queue(),
                    letter -> letter.target().equals(group.target()) && chosen.test(letter.id()));
            PipelineEndpoint writer = writer(context);
            writer.setTable(quoted(requireNonNull(tables.get(group.target())).name()));
            writer.getDatabaseOptions().setDataSource(database);
            context.addRoutes(new CopyRoute("replay", letters, writer, letters));
            return StagedJob.ofRunningRoutes(context, counters, context::stop);
        } catch (Exception e) {
            context.stop();
            throw e;
        }
    }

    private PipelineEndpoint writer(CamelContext context) throws Exception {
        PipelineEndpoint writer =
                (PipelineEndpoint) context.getComponent("pipeline").createEndpoint("pipeline:target");
        writer.getWriterOptions().setAllowIdentityInsert(true);
        // Every one of these rows has failed before, so a high share of failures is no sign of a wrong set-up.
        writer.getErrorOptions().setMaxRejectRatio(1);
        new EndpointOptions().apply(writer, EndpointOptions.Side.WRITER, writeOptions);
        return writer;
    }

    private Table table(DeadLetter letter) throws SQLException {
        Table known = tables.get(letter.target());
        if (known == null) {
            known = find(letter.target())
                    .orElseThrow(() -> new SetupException("Dead letter " + letter.id() + " of " + letter.name()
                            + (letter.target().isEmpty()
                                    ? " names no table"
                                    : " is for " + letter.target() + ", which is no table of this database")
                            + ": replay it with a route of your own, or choose others with --name or --file"));
            tables.put(letter.target(), known);
        }
        return known;
    }

    /** A letter names its table without quotes, so any dot may be the one after the schema. */
    private Optional<Table> find(String target) throws SQLException {
        DatabaseTables candidates = new DatabaseTables(stored.database());
        List<TableName> readings = new ArrayList<>();
        for (int dot = target.indexOf('.'); dot >= 0; dot = target.indexOf('.', dot + 1)) {
            readings.add(new TableName(null, target.substring(0, dot), target.substring(dot + 1)));
        }
        if (!target.isEmpty()) {
            readings.add(new TableName(null, null, target));
        }
        for (TableName reading : readings) {
            Optional<Table> found = candidates.find(quoted(reading));
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private static String quoted(TableName table) {
        return Stream.of(table.schema(), table.name())
                .filter(Objects::nonNull)
                .map(part -> '"' + part.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining("."));
    }
}
