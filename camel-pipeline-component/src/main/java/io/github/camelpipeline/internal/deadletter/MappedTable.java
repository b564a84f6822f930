package io.github.camelpipeline.internal.deadletter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.write.Mapping;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.options.TableOptions;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Writes chosen fields of each dead letter into a table of the user's own. */
public final class MappedTable implements DeadLetterSink {
    private static final String WHOLE = "letter";
    private static final Set<String> FIELDS = Set.of(
            WHOLE,
            "id",
            "name",
            "row",
            "rowTypes",
            "kind",
            "error",
            "origin",
            "route",
            "step",
            "target",
            "stepsPassed",
            "attempts",
            "headers",
            "node",
            "partition",
            "readAt",
            "failedAt");

    private final TableWriter writer;
    private final Map<String, String> fields = new LinkedHashMap<>();

    /** The mapping leads from each column to a field of the letter's JSON, such as error.message or row.id. */
    public MappedTable(Database database, String table, Map<String, ?> mapping, int timeoutSeconds)
            throws SQLException {
        mapping.forEach((column, field) -> fields.put(column, String.valueOf(field)));
        fields.forEach((column, field) -> {
            if (!FIELDS.contains(field.split("\\.", 2)[0])) {
                throw new SetupException("A dead letter has no field " + field + ": set column." + column
                        + " to one of " + new TreeSet<>(FIELDS));
            }
        });
        Catalog catalog = database.dialect().catalog();
        Table found = database.call(connection -> catalog.require(connection, table));
        fields.keySet().forEach(column -> found.require(column, "column." + column));
        writer = new TableWriter(
                new TableWriter.Setup(
                        database, table, new TableOptions(), new WriterOptions(), Mapping.NONE, timeoutSeconds),
                List.of());
    }

    @Override
    public Optional<Database> database() {
        return Optional.of(writer.database());
    }

    @Override
    public void store(
            List<DeadLetter> letters, @Nullable BatchScope around, java.util.function.Consumer<Exception> failed)
            throws SQLException {
        Rows rows = Rows.of(letters.stream().map(this::row).toList());
        try (BatchScope scope = BatchScope.enter(around, writer.database())) {
            List<RowFailure> failures =
                    writer.begin(scope, Map.of()).apply(rows, 0).failures();
            if (!failures.isEmpty()) {
                RowFailure first = failures.get(0);
                throw new SetupException("Table " + writer.tableName() + " cannot hold the dead letter for "
                        + letters.get(first.row()).row().origin()
                        + (first.column() == null ? "" : " in column " + first.column()) + ": " + first.summary());
            }
            scope.commit();
        }
    }

    private Map<String, @Nullable Object> row(DeadLetter letter) {
        ObjectNode json = LetterJson.tree(letter);
        ObjectNode origin = json.withObjectProperty("origin");
        if (!origin.has("row")) {
            origin.set("row", json.get("row"));
        }
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        fields.forEach((column, field) -> {
            JsonNode value = json;
            for (String name : field.equals(WHOLE) ? List.<String>of() : Names.split(field, '.')) {
                JsonNode parent = value;
                value = Names.match(name, List.copyOf(parent.properties()), Map.Entry::getKey)
                        .map(Map.Entry::getValue)
                        .orElseGet(json::nullNode);
            }
            row.put(column, value.isNull() ? null : value.isContainerNode() ? Json.ascii(value) : value.asText());
        });
        return row;
    }
}
