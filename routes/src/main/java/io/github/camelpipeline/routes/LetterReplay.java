package io.github.camelpipeline.routes;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.DeadLetterEndpoint;
import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableName;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;

/** Sends dead letters to the tables that rejected them, in their own database. Those that fail again stay. */
public final class LetterReplay {
    /** The letters of one queue for one table. Run the parts one after another. */
    public record Part(String queue, String table, Callable<Job> starter) {}

    /**
     * What there is to do.
     *
     * @param gone how many letters of the file do not wait any more
     * @param firstGone the line of the first of those
     */
    public record Plan(List<Part> parts, long gone, long firstGone) {}

    private record Group(String queue, String target) {}

    private final StoredLetters stored;
    private final @Nullable String name;
    private final Map<String, String> writeOptions = new LinkedHashMap<>();
    private final Map<String, Table> tables = new HashMap<>();
    private @Nullable Path file;

    LetterReplay(StoredLetters stored, @Nullable String name) {
        this.stored = stored;
        this.name = name;
    }

    /** Replays only the letters in this exported file, with the values that it gives them. */
    public LetterReplay file(Path corrected) {
        file = corrected;
        return this;
    }

    /** Sets an option of the writer. */
    public LetterReplay write(String option, String value) {
        EndpointOptions.put(writeOptions, option, value);
        return this;
    }

    /** Checks the options and the whole file, and then stores the file's corrections in their letters. */
    public Plan prepare() throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            context.start();
            writer(context);
        }
        Set<Group> groups = new LinkedHashSet<>();
        StoredLetters.Visitor note = letter -> {
            table(letter);
            groups.add(new Group(letter.name(), letter.target()));
        };
        if (file == null) {
            stored.forEach(name, note);
            return new Plan(parts(groups, id -> true), 0, 0);
        }
        Corrections corrections = new Corrections(stored, name, file, this::table);
        corrections.check(note);
        corrections.store();
        return new Plan(parts(groups, corrections::covers), corrections.gone(), corrections.firstGone());
    }

    private List<Part> parts(Set<Group> groups, java.util.function.Predicate<String> chosen) {
        return groups.stream()
                .map(group -> new Part(group.queue(), group.target(), () -> start(group, chosen)))
                .toList();
    }

    private Job start(Group group, java.util.function.Predicate<String> chosen) throws Exception {
        CamelContext context = new DefaultCamelContext();
        try {
            Tally tally = Tally.of(context);
            context.start();
            DataSource database = stored.database().dataSource();
            DeadLetterEndpoint letters = CopyRoute.letters(context, database, group.queue());
            letters.setTable(stored.tableName());
            letters.setSelector(letter -> letter.target().equals(group.target()) && chosen.test(letter.id()));
            PipelineEndpoint writer = writer(context);
            writer.setTable(quoted(requireNonNull(tables.get(group.target())).name()));
            writer.getDatabaseOptions().setDataSource(database);
            context.addRoutes(new CopyRoute("replay", letters, writer, letters));
            return new RoutesJob(context, context::stop, tally);
        } catch (Exception e) {
            context.stop();
            throw e;
        }
    }

    private PipelineEndpoint writer(CamelContext context) throws Exception {
        PipelineEndpoint writer =
                (PipelineEndpoint) context.getComponent("pipeline").createEndpoint("pipeline:target");
        writer.getWriterOptions().setAllowIdentityInsert(true);
        // These rows have all been bad before, so that many still are says nothing about the set-up.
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
        Catalog catalog = stored.database().dialect().catalog();
        List<TableName> readings = new ArrayList<>();
        for (int dot = target.indexOf('.'); dot >= 0; dot = target.indexOf('.', dot + 1)) {
            readings.add(new TableName(null, target.substring(0, dot), target.substring(dot + 1)));
        }
        if (!target.isEmpty()) {
            readings.add(new TableName(null, null, target));
        }
        for (TableName reading : readings) {
            Optional<Table> found = stored.database().call(connection -> catalog.find(connection, quoted(reading)));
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
