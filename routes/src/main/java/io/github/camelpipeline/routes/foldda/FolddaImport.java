package io.github.camelpipeline.routes.foldda;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.internal.step.StepSyntax;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.util.StringHelper;

/**
 * Foldda's database readers and writers as Camel routes. Each reader feeds all writers. Without a writer it writes CSV files,
 * and without a reader the writers load the files of a folder.
 *
 * @param yaml the routes, with the notes as comments
 * @param notes what could not be mapped, and what must be set before they run
 */
public record FolddaImport(String yaml, List<String> notes) {
    private static final String POSITION_FILE = "LAST_READ_ROW_ID";
    /** .NET's one-letter formats that are the same in every culture. */
    private static final Map<String, String> STANDARD_FORMATS = Map.of(
            "s",
            "yyyy-MM-dd'T'HH:mm:ss",
            "u",
            "yyyy-MM-dd HH:mm:ss'Z'",
            "o",
            "yyyy-MM-dd'T'HH:mm:ss.fffffffK",
            "O",
            "yyyy-MM-dd'T'HH:mm:ss.fffffffK");

    private record End(String uri, Map<String, String> options) {}

    public static FolddaImport of(List<Path> files) throws IOException {
        List<String> notes = new ArrayList<>();
        List<Handler> handlers = new ArrayList<>();
        for (Path file : files) {
            List<Handler> all = Handler.in(file);
            List<Handler> known = all.stream()
                    .filter(handler -> handler.isReader() || handler.isWriter())
                    .toList();
            if (known.size() < Math.max(1, all.size())) {
                notes.add(file + " has settings of no database reader or writer, which are not mapped.");
            }
            handlers.addAll(known);
        }
        if (handlers.isEmpty()) {
            throw new SetupException("No Parameters block in " + files + " has table-name or db-target-table-name");
        }
        List<Handler> readers = handlers.stream().filter(Handler::isReader).toList();
        List<End> writers = new ArrayList<>();
        for (Handler handler : handlers.stream().filter(Handler::isWriter).toList()) {
            writers.add(writer(handler, side("target", writers.size()), readers.isEmpty(), notes));
        }
        StringBuilder routes = new StringBuilder();
        for (int place = 0; place < readers.size(); place++) {
            End reader = reader(readers.get(place), side("source", place), readers, notes);
            route(routes, reader.options().get("table") + side("", place), reader, writers, notes);
        }
        if (readers.isEmpty()) {
            notes.add("The files come from the folder inbox, or from the one in the property of that name.");
            route(
                    routes,
                    "load",
                    new End(
                            "file:{{inbox:inbox}}",
                            new TreeMap<>(Map.of("move", ".done", "moveFailed", ".failed", "readLock", "changed"))),
                    writers,
                    notes);
        }
        handlers.forEach(handler -> handler.untaken()
                .forEach(name -> notes.add("The parameter " + name + " of " + handler.file() + " is not mapped.")));
        List<String> lines = notes.stream()
                .map(note -> note.replaceAll("\\R", " "))
                .distinct()
                .toList();
        return new FolddaImport(
                lines.stream().map(note -> "# " + note + "\n").collect(Collectors.joining()) + routes, lines);
    }

    private static String side(String name, int place) {
        return place == 0 ? name : name + (place + 1);
    }

    private static End reader(Handler handler, String side, List<Handler> readers, List<String> notes)
            throws IOException {
        Map<String, String> options = new LinkedHashMap<>(Map.of("table", handler.require("table-name")));
        options.putAll(Connections.options(
                side,
                handler.take("database-driver-type").orElse("odbc"),
                handler.require("connection-string"),
                notes));
        handler.take("column-names").ifPresent(names -> options.put("columns", raw(names)));
        handler.take("selection-filter").ifPresent(filter -> options.put("filter", "RAW(" + filter + ")"));
        handler.take("read-complete-flagging-column").ifPresent(name -> options.put("flagColumn", raw(name)));
        handler.take("repeat-interval-sec").ifPresent(seconds -> {
            if (!seconds.matches("-?\\d{1,9}")) {
                throw new SetupException("repeat-interval-sec in " + handler.file() + " must be a whole number");
            }
            if (Integer.parseInt(seconds) > 0) {
                options.put("repeatInterval", Integer.parseInt(seconds) + "s");
            }
        });
        Optional<String> cursor = handler.take("incremental-id-column");
        if (cursor.isPresent()) {
            options.put("incrementalColumn", raw(cursor.get()));
            position(handler, readers, notes).ifPresent(id -> options.put("startAt", id));
        }
        specs(handler, options, notes);
        return new End("pipeline", options);
    }

    private static End writer(Handler handler, String side, boolean readsFiles, List<String> notes) {
        Map<String, String> options = new LinkedHashMap<>(Map.of("table", handler.require("db-target-table-name")));
        options.putAll(Connections.options(side, "mssql", handler.require("db-connection-string"), notes));
        handler.take("db-target-column-names").ifPresent(names -> options.put("columns", raw(names)));
        if (handler.take("csv-first-line-is-header")
                        .filter(word -> word.matches("(?i)no?|false|0"))
                        .isPresent()
                && readsFiles) {
            options.put("header", "false");
        }
        specs(handler, options, notes);
        return new End("pipeline", options);
    }

    /** Foldda keeps it in a folder of the node, beside the configuration. */
    private static Optional<String> position(Handler handler, List<Handler> readers, List<String> notes)
            throws IOException {
        Path folder = folderOf(handler);
        List<Path> found;
        try (Stream<Path> beside = Files.list(folder)) {
            found = Stream.concat(Stream.of(folder), beside.filter(path -> String.valueOf(path.getFileName())
                            .matches("\\[?F\\..*")))
                    .map(path -> path.resolve(POSITION_FILE))
                    .filter(Files::isRegularFile)
                    .toList();
        }
        if (found.isEmpty()) {
            notes.add("There is no " + POSITION_FILE + " beside " + handler.file()
                    + ", so reading starts at the first row unless you set startAt.");
            return Optional.empty();
        }
        String id = Formats.text(found.get(0)).strip();
        if (found.size() > 1
                || readers.stream()
                                .filter(other -> folderOf(other).equals(folder))
                                .count()
                        > 1
                || !id.matches("-?\\d{1,30}")) {
            throw new SetupException(found.get(0)
                    + " must hold one whole number, for the only reader in its folder: correct it, or move it away");
        }
        return Optional.of(id);
    }

    private static Path folderOf(Handler handler) {
        return requireNonNull(handler.file().toAbsolutePath().normalize().getParent());
    }

    private static void specs(Handler handler, Map<String, String> options, List<String> notes) {
        List<String> specs = new ArrayList<>();
        for (String given : handler.takeAll("column-spec")) {
            String pattern = given.replaceFirst("(?is)^[^;]*;\\s*date-time\\s*;\\s*", "");
            String spec = given.substring(0, given.length() - pattern.length())
                    + STANDARD_FORMATS.getOrDefault(pattern, pattern);
            try {
                if (pattern.length() == 1 && spec.equals(given)) {
                    throw new SetupException("it depends on the culture");
                }
                specs.addAll(StepSyntax.columnsOfSpec(spec).stream()
                        .map(column -> spec)
                        .limit(1)
                        .toList());
            } catch (SetupException e) {
                notes.add("The column-spec " + given
                        + " is not mapped: add it to columnSpec with a known type and a full pattern.");
            }
        }
        if (!specs.isEmpty()) {
            options.put("columnSpec", raw(String.join(",", specs)));
        }
    }

    private static void route(StringBuilder yaml, String id, End from, List<End> writers, List<String> notes) {
        Map<String, String> options = new LinkedHashMap<>(from.options());
        if (!writers.isEmpty() && (options.containsKey("incrementalColumn") || options.containsKey("flagColumn"))) {
            // In the target, the checkpoint commits together with the rows.
            writers.get(0).options().forEach((name, value) -> {
                if (name.matches("url|username|password")) {
                    options.put("checkpoint" + StringHelper.capitalize(name), value);
                }
            });
        }
        yaml.append("- route:\n    id: ").append(Json.write(id)).append("\n    from:\n");
        endpoint(yaml, "      ", new End(from.uri(), options));
        yaml.append("      steps:\n");
        if (writers.isEmpty()) {
            notes.add("The rows go to CSV files in the folder outbox, or in the one in the property of that name.");
            yaml.append("        - marshal:\n            custom: pipelineCsv\n");
        }
        for (End writer : writers.isEmpty()
                ? List.of(new End(
                        "file:{{outbox:outbox}}",
                        new TreeMap<>(Map.of("fileName", "${exchangeId}.csv", "tempPrefix", "."))))
                : writers) {
            yaml.append("        - to:\n");
            endpoint(yaml, "            ", writer);
        }
    }

    private static void endpoint(StringBuilder yaml, String indent, End end) {
        yaml.append(indent)
                .append("uri: ")
                .append(Json.write(end.uri()))
                .append('\n')
                .append(indent)
                .append("parameters:\n");
        end.options().forEach((name, value) -> yaml.append(indent)
                .append("  ")
                .append(name)
                .append(": ")
                .append(Json.write(value))
                .append('\n'));
    }

    private static String raw(String value) {
        return value.matches("[\\w,]+") ? value : "RAW(" + value + ")";
    }
}
