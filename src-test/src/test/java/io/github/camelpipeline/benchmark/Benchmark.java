package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs the scenarios that the command line names, or all. Progress goes to standard error, Markdown to the output. */
public final class Benchmark {
    private static final long MILLION = 1_000_000;
    private static final Map<String, Entry> SCENARIOS = new LinkedHashMap<>();

    private record Entry(long defaultRows, Scenario scenario) {}

    /** A scenario that the command line names, with the options that apply to it. */
    private record Request(String name, Map<String, String> options) {}

    static {
        add("postgresql", 5, WholeProcessScenarios.againstPipedCopy(Distance.NEAR, 1.25));
        add("postgresql-target-far", 5, WholeProcessScenarios.againstPipedCopy(Distance.TARGET_FAR, 1.5));
        add("postgresql-source-far", 5, WholeProcessScenarios.againstPipedCopy(Distance.SOURCE_FAR, 1.5));
        add("route", 5, WholeProcessScenarios.routeAgainstSpringBatch(Distance.NEAR, 5));
        add("route-target-far", 5, WholeProcessScenarios.routeAgainstSpringBatch(Distance.TARGET_FAR, 5));
        add("upsert-postgresql", 5, WholeProcessScenarios.upsertAgainstSpringBatch(3));
        add("mirror", 1, new MirrorScenario());
        add("mariadb-to-postgresql", 2, new PgloaderScenario());
        add("mariadb", 5, WholeProcessScenarios.againstInsertSelect(1.4));
        add("upsert-mariadb", 1, new MariaDbUpsertScenario());
        add("h2", 1, new EmbeddedCopyScenario(H2Server::new));
        add("sqlite", 1, new EmbeddedCopyScenario(SqliteServer::new));
        add("start", 1, new StartScenario());
        add("bad-rows", 1, new BadRowScenario());
        add("sqlserver", 1, new SqlServerScenario());
        add("csv", 1, new CsvScenario(false));
        add("memory-csv", 1, new CsvScenario(true));
        add("steps", 1, new StepsScenario(false));
        add("steps-in-memory", 1, new StepsScenario(true));
        add("observed", 1, new ObservedScenario());
        add("permissions", 1, new PermissionsScenario());
        add("reader", 1, new IdlePollScenario());
        add("memory-postgresql", 1, (settings, servers) -> MemoryScenario.run(servers.postgres(), settings, servers));
        add("memory-mariadb", 1, (settings, servers) -> MemoryScenario.run(servers.mariaDb(), settings, servers));
    }

    private Benchmark() {}

    private static void add(String name, int millionsOfRows, Scenario scenario) {
        SCENARIOS.put(name, new Entry(millionsOfRows * MILLION, scenario));
    }

    public static void main(String[] arguments) throws Exception {
        List<Request> requests = parse(arguments);
        SpringBatchCopy.skipParameterMetadata();
        Results.line(
                "Java %s, %d cores.", Runtime.version(), Runtime.getRuntime().availableProcessors());
        boolean allRan = true;
        try (SharedServers servers = new SharedServers()) {
            for (Request request : requests) {
                allRan &= run(request, servers);
            }
        }
        System.exit(allRan ? 0 : 1);
    }

    /** A failure is reported and leaves the later scenarios to run, since filling their tables again takes minutes. */
    private static boolean run(Request request, SharedServers servers) {
        Entry entry = Objects.requireNonNull(SCENARIOS.get(request.name()));
        Map<String, String> options = request.options();
        Settings settings = new Settings(
                Long.parseLong(options.getOrDefault("--rows", String.valueOf(entry.defaultRows()))),
                Integer.parseInt(options.getOrDefault("--runs", "3")),
                options.getOrDefault("--only", ""));
        Results.line("%n## %s, median of %d", request.name(), settings.runs());
        long start = System.nanoTime();
        try {
            entry.scenario().run(settings, servers);
            System.err.println(request.name() + " took " + (System.nanoTime() - start) / 1_000_000_000 + " s in all");
            return true;
        } catch (Exception e) {
            Results.line("%n**Failed:** %s", e);
            e.printStackTrace(System.err);
            return false;
        }
    }

    /** Options apply to the group of names before them. Those before any name are the defaults for all. */
    private static List<Request> parse(String[] arguments) {
        List<Request> requests = new ArrayList<>();
        Map<String, String> defaults = new HashMap<>();
        Map<String, String> options = defaults;
        boolean startsGroup = true;
        for (int i = 0; i < arguments.length; i++) {
            String argument = arguments[i];
            if (SCENARIOS.containsKey(argument)) {
                if (startsGroup) {
                    options = new HashMap<>(defaults);
                }
                requests.add(new Request(argument, options));
                startsGroup = false;
            } else if (i + 1 < arguments.length && isOption(argument, arguments[i + 1])) {
                options.put(argument, arguments[++i]);
                startsGroup = true;
            } else {
                System.err.println("Cannot use " + argument + ". Usage: benchmark [["
                        + String.join("|", SCENARIOS.keySet()) + "]... [--rows N] [--runs N] [--only REGEX]]...");
                System.exit(2);
            }
        }
        if (requests.isEmpty()) {
            SCENARIOS.keySet().forEach(name -> requests.add(new Request(name, defaults)));
        }
        return requests;
    }

    private static boolean isOption(String name, String value) {
        return name.equals("--only") || (List.of("--rows", "--runs").contains(name) && value.matches("[1-9]\\d{0,8}"));
    }
}
