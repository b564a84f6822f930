package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the scenarios that the command line names, or all. Progress goes to standard error, Markdown to the output. */
public final class Benchmark {
    private static final Map<String, Scenario> SCENARIOS = new LinkedHashMap<>();

    static {
        SCENARIOS.put("postgresql", new CopyScenario(PostgresServer::new, 4, 3.5, 1.25));
        SCENARIOS.put("mariadb", new CopyScenario(MariaDbServer::new));
        SCENARIOS.put("h2", new CopyScenario(H2Server::new));
        SCENARIOS.put("sqlite", new CopyScenario(SqliteServer::new));
        SCENARIOS.put("start", new StartScenario());
        SCENARIOS.put("bad-rows", new BadRowScenario());
        SCENARIOS.put("upsert-postgresql", new UpsertScenario(PostgresServer::new, 2.5, 1.5));
        SCENARIOS.put("upsert-mariadb", new UpsertScenario(MariaDbServer::new, 1, 1));
        SCENARIOS.put("sqlserver", new SqlServerScenario());
        SCENARIOS.put("csv", new CsvScenario(false));
        SCENARIOS.put("memory-csv", new CsvScenario(true));
        SCENARIOS.put("steps", new StepsScenario(false));
        SCENARIOS.put("steps-in-memory", new StepsScenario(true));
        SCENARIOS.put("observed", new ObservedScenario());
        SCENARIOS.put("permissions", new PermissionsScenario());
        SCENARIOS.put("reader", new ReaderScenario());
        SCENARIOS.put("memory-postgresql", new MemoryScenario(PostgresServer::new));
        SCENARIOS.put("memory-mariadb", new MemoryScenario(MariaDbServer::new));
    }

    private Benchmark() {}

    public static void main(String[] arguments) throws Exception {
        Map<String, Integer> options = new HashMap<>(Map.of("--rows", 1_000_000, "--runs", 3));
        List<String> names = new ArrayList<>();
        String only = "";
        for (int i = 0; i < arguments.length; i++) {
            String argument = arguments[i];
            if (SCENARIOS.containsKey(argument)) {
                names.add(argument);
            } else if (argument.equals("--only") && i + 1 < arguments.length) {
                only = arguments[++i];
            } else if (options.containsKey(argument)
                    && i + 1 < arguments.length
                    && arguments[i + 1].matches("[1-9]\\d{0,8}")) {
                options.put(argument, Integer.valueOf(arguments[++i]));
            } else {
                System.err.println("Cannot use " + argument + ". Usage: benchmark ["
                        + String.join("|", SCENARIOS.keySet()) + "]... [--rows N] [--runs N] [--only REGEX]");
                System.exit(2);
            }
        }
        // Spares both peers a metadata query for each NULL.
        System.setProperty("spring.jdbc.getParameterType.ignore", "true");
        Settings settings = new Settings(options.get("--rows"), options.get("--runs"), only);
        System.out.printf(
                "Java %s, %d cores, median of %d runs.%n",
                Runtime.version(), Runtime.getRuntime().availableProcessors(), settings.runs());
        for (String name : names.isEmpty() ? SCENARIOS.keySet() : names) {
            SCENARIOS.get(name).run(settings);
        }
    }
}
