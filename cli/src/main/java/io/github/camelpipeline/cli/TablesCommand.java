package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Tables;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

@Command(name = "tables", description = "List a database's tables, or one table's columns, keys and read modes.")
final class TablesCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "DATABASE", description = "The JDBC URL.")
    String url = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "TABLE", description = "The table or view to describe.")
    @Nullable
    String table;

    TablesCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws SQLException {
        try (Tables tables = new Tables(url)) {
            if (table == null) {
                list(tables.list());
            } else {
                describe(tables.get(table));
            }
        }
        return ExitCode.OK;
    }

    private void list(List<Tables.Entry> entries) {
        if (entries.isEmpty()) {
            console.say("This database's default schema has no tables");
            return;
        }
        line("table", "kind", "key", "parents", "modes");
        for (Tables.Entry entry : entries) {
            line(
                    entry.name(),
                    entry.view() ? "view" : "table",
                    String.join(",", entry.key()),
                    String.join(",", entry.parents()),
                    entry.modes().keySet().stream().map(TablesCommand::word).collect(Collectors.joining(",")));
        }
    }

    private void describe(Tables.Entry entry) {
        line("column", "type", "value", "nullable");
        entry.columns()
                .forEach(column ->
                        line(column.name(), column.typeName(), word(column.type()), column.nullable() ? "yes" : "no"));
        if (!entry.uniqueKeys().isEmpty()) {
            line();
            line("key", "columns");
            entry.uniqueKeys()
                    .forEach(key -> line(key.equals(entry.primaryKey()) ? "primary" : "unique", String.join(",", key)));
        }
        line();
        line("mode", "option", "columns");
        entry.modes().forEach((mode, columns) -> line(word(mode), option(mode), String.join(",", columns)));
    }

    private static String option(Tables.Mode mode) {
        return switch (mode) {
            case FULL -> "";
            case INCREMENTAL -> "--incremental COLUMN";
            case FLAG -> "--read flagColumn=COLUMN";
            case MIRROR -> "--mirror";
        };
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private void line(String... fields) {
        console.data().println(String.join("\t", fields));
    }
}
