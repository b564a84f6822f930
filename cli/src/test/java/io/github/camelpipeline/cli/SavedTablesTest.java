package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.pipeline;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A file gives the table that was saved in it, or a message with an option. With that option set to the truth, it is tried
 * again. -Dpipeline.test.seeds=N tries more files.
 */
class SavedTablesTest {
    private static final String DATABASE = "jdbc:h2:mem:saved;DB_CLOSE_DELAY=-1";
    private static final int SEEDS = Integer.getInteger("pipeline.test.seeds", 50);
    /** These warnings say what was done with any preamble or unnamed column, and excuse no other table. */
    private static final Pattern ROUTINE =
            Pattern.compile(".*(what is above it is left out|empty or repeated names).*");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFileNeverGivesAnotherTable(boolean create) throws Exception {
        List<String> wrong = new ArrayList<>();
        int atOnce = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            SavedTable saved = new SavedTable(seed);
            Map<String, String> options = new TreeMap<>();
            String said = load(saved, create, options);
            atOnce += said == null ? 1 : 0;
            while (said != null && follow(said, saved, options)) {
                said = load(saved, create, options);
            }
            if (said != null) {
                wrong.add("Seed " + seed + " with " + options + ": " + said
                        + saved.file().lines().limit(9).collect(Collectors.joining("\n")));
            }
        }
        assertThat(wrong).isEmpty();
        assertThat(atOnce).as("files that need no option").isGreaterThan(SEEDS * 2 / 5);
    }

    /** Sets the options that the message names, and returns whether any is new. */
    private static boolean follow(String said, SavedTable saved, Map<String, String> options) {
        String advice = ROUTINE.matcher(said).replaceAll("");
        int before = options.size();
        saved.truths().forEach((option, truth) -> {
            // For lines to leave out, the message must give the very value.
            boolean exact = option.equals("skipLines") || option.equals("footerLines");
            if (advice.contains(exact ? option + "=" + truth + " " : option)) {
                options.put(option, truth);
            }
        });
        return options.size() > before;
    }

    /** Null if the table is right; else what the command said. */
    private String load(SavedTable saved, boolean create, Map<String, String> options) throws Exception {
        execute(DATABASE, "DROP ALL OBJECTS");
        List<String> arguments = new ArrayList<>(List.of(
                "copy", Files.writeString(folder.resolve("t.csv"), saved.file()).toString(), DATABASE));
        if (create) {
            arguments.add("--create");
        } else {
            execute(DATABASE, "CREATE TABLE t (" + saved.definition() + ")");
        }
        options.forEach((option, value) -> arguments.addAll(List.of("--read", option + "=" + value)));
        Outcome outcome = pipeline(arguments.toArray(String[]::new));
        List<String> table = new ArrayList<>(
                query(
                        DATABASE,
                        "SELECT UPPER(column_name), data_type FROM information_schema.columns WHERE table_name = 'T' ORDER BY ordinal_position"));
        if (outcome.status() != 0) {
            assertThat(create ? table : query(DATABASE, "SELECT * FROM t"))
                    .as("what a failure left")
                    .isEmpty();
            return outcome.err();
        }
        table.addAll(query(DATABASE, "SELECT * FROM t"));
        return table.equals(saved.table())
                ? null
                : outcome.err() + table.stream().limit(8).toList() + "\n";
    }
}
