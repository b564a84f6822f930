package io.github.camelpipeline.torture;

import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.outage.CommitCutter;
import io.github.camelpipeline.outage.OwnServer;
import io.github.camelpipeline.process.Sql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Drives two nodes through seeded faults on a database server of its own, and reports any damage. */
public final class Torture {
    /** A guard that is taken away, to show that the run can fail. */
    enum Sabotage {
        NONE,
        CHECKPOINT_OUTSIDE,
        NO_LATE_COMMIT_WAIT
    }

    private enum Fault {
        KILL,
        DATABASE_RESTART,
        DATABASE_CRASH,
        COMMIT_LOST,
        COMMIT_UNHEARD,
        CONNECTIONS_CUT,
        SESSIONS_ENDED
    }

    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final int SPARE_CONNECTIONS = 3;
    private static final int SPARE_THREADS = 2;
    private static final int SPARE_KILOBYTES = 4096;

    private final Path folder;
    private final long seed;
    private final Sabotage sabotage;
    private final int lanes;
    private final TorturedDatabase database;
    private final OwnServer server;
    private final Map<Fault, Integer> done = new EnumMap<>(Fault.class);
    private final List<String> damage = new ArrayList<>();
    private CommitCutter proxy;
    private NodeProcess victim;

    /** With more than one lane, the batches load side by side on so many connections. */
    Torture(Path folder, long seed, Sabotage sabotage, TorturedDatabase.Product product, int lanes) throws Exception {
        this.lanes = lanes;
        this.folder = folder;
        this.seed = seed;
        this.sabotage = sabotage;
        this.database = product.in(folder);
        this.server = database.server();
    }

    public static void main(String[] arguments) throws Exception {
        Map<String, String> options = new TreeMap<>(Map.of(
                "--seed",
                "1",
                "--faults",
                "500",
                "--minutes",
                "20",
                "--sabotage",
                "none",
                "--database",
                "postgresql",
                "--connections",
                "1"));
        for (int at = 0; at < arguments.length; at += 2) {
            if (at + 1 == arguments.length || options.put(arguments[at], arguments[at + 1]) == null) {
                System.err.println(
                        "Usage: torture [--database postgresql|mariadb] [--connections N] [--seed N] [--faults N] [--minutes N] [--sabotage checkpoint-outside|no-late-commit-wait]");
                System.exit(2);
            }
        }
        Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "torture");
        System.out.println("The nodes log to " + folder.resolve("nodes.log"));
        List<String> damage = new Torture(
                        folder,
                        Long.parseLong(options.get("--seed")),
                        Sabotage.valueOf(options.get("--sabotage")
                                .toUpperCase(Locale.ROOT)
                                .replace('-', '_')),
                        TorturedDatabase.Product.valueOf(
                                options.get("--database").toUpperCase(Locale.ROOT)),
                        Integer.parseInt(options.get("--connections")))
                .run(
                        Integer.parseInt(options.get("--faults")),
                        Duration.ofMinutes(Long.parseLong(options.get("--minutes"))));
        System.out.println(damage.isEmpty() ? "No damage" : "DAMAGE: " + String.join("; ", damage));
        System.exit(damage.isEmpty() ? 0 : 1);
    }

    private String url(String name) {
        return database.url(name);
    }

    private NodeProcess node(String name) throws IOException {
        String source = database.nodeUrl(proxy.port(), "source", name)
                + (sabotage == Sabotage.NO_LATE_COMMIT_WAIT ? database.blindness() : "");
        String target = database.nodeUrl(proxy.port(), "target", name);
        // Another URL is another pool, and so another transaction.
        return new NodeProcess(
                folder.resolve("nodes.log"),
                List.of(
                        source,
                        target,
                        target + (sabotage == Sabotage.CHECKPOINT_OUTSIDE ? "&tcpKeepAlive=true" : ""),
                        String.valueOf(lanes)));
    }

    private void createTables() throws SQLException {
        database.createDatabases();
        Sql.execute(
                url("source"),
                IntStream.range(0, 10)
                        .mapToObj(amount -> "('first', '" + amount + "')")
                        .collect(Collectors.joining(", ", "INSERT INTO events (name, amount) VALUES ", "")));
        Sql.execute(
                url("target"),
                "CREATE TABLE latest (id BIGINT PRIMARY KEY, name TEXT, amount INT CHECK (amount > 0))",
                "CREATE TABLE journal (id BIGINT, name TEXT, amount INT, batch TEXT, size INT)");
    }

    /** Returns the damage. It ends early once the observer has seen a doubled row. */
    List<String> run(int faults, Duration limit) throws Exception {
        Instant deadline = Instant.now().plus(limit);
        server.start();
        try (CommitCutter cutter = new CommitCutter(server.port())) {
            proxy = cutter;
            createTables();
            try (NodeProcess steady = node("steady")) {
                await().atMost(PATIENCE).until(steady::isWorking);
                victim = node("victim");
                NodeProcess.Usage before;
                long connections;
                try (Traffic traffic = new Traffic(database, seed, lanes == 1)) {
                    await().atMost(PATIENCE).until(() -> victim.isWorking() && count("target", "journal") > 100);
                    before = steady.usage();
                    connections = connections();
                    if (sabotage == Sabotage.NO_LATE_COMMIT_WAIT) {
                        commitOneRowLate();
                    }
                    inflictAll(faults, deadline, traffic);
                    damage.addAll(traffic.damage);
                    System.out.println(done + "; the observer looked " + traffic.looks
                            + " times; other sessions deleted or updated " + traffic.meddled + " rows of the target");
                }
                // The node that has lived through everything must be able to finish alone.
                victim.close();
                compareRows();
                compareUsage(before, settledUsage(steady, before), connections);
            }
        } finally {
            if (victim != null) {
                victim.close();
            }
            server.stop();
        }
        return damage;
    }

    /** The writers' own late commits are short, and a route that lags behind them may meet none. */
    private void commitOneRowLate() throws SQLException {
        try (Connection late = DriverManager.getConnection(url("source"));
                Statement statement = late.createStatement()) {
            late.setAutoCommit(false);
            ResultSet row =
                    statement.executeQuery("INSERT INTO events (name, amount) VALUES ('late', '2') RETURNING id");
            row.next();
            long id = row.getLong(1);
            until(() -> count("target", "journal WHERE id > " + id) > 0);
            late.commit();
        }
    }

    private void inflictAll(int faults, Instant deadline, Traffic traffic) throws Exception {
        Random random = new Random(seed);
        List<Fault> deck = new ArrayList<>();
        for (int fault = 0; fault < faults && !traffic.damage.contains(Traffic.DOUBLED); fault++) {
            if (Instant.now().isAfter(deadline)) {
                damage.add("The time ran out after " + fault + " faults");
                return;
            }
            if (deck.isEmpty()) {
                deck.addAll(List.of(Fault.values()));
                deck.addAll(List.of(Fault.COMMIT_LOST, Fault.COMMIT_UNHEARD, Fault.CONNECTIONS_CUT));
                Collections.shuffle(deck, random);
            }
            Fault next = deck.remove(0);
            Thread.sleep(random.nextInt(50));
            inflict(next);
            done.merge(next, 1, Integer::sum);
            // Each fault is to hit a pipeline that is at work.
            until(() -> count("target", "journal") >= 0);
            long reached = count("target", "journal");
            until(() -> count("target", "journal") > reached);
        }
    }

    private void inflict(Fault fault) throws Exception {
        switch (fault) {
            case KILL -> {
                until(() -> {
                    victim = victim.isAlive() ? victim : node("victim");
                    return victim.isWorking();
                });
                victim.close();
                victim = node("victim");
            }
            case DATABASE_RESTART -> {
                server.stop();
                server.start();
            }
            case DATABASE_CRASH -> database.crash();
            case COMMIT_LOST, COMMIT_UNHEARD -> {
                int cuts = proxy.cuts();
                proxy.cutNextCommit(fault == Fault.COMMIT_LOST ? CommitCutter.Fate.LOST : CommitCutter.Fate.ARRIVES);
                until(() -> proxy.cuts() > cuts);
            }
            case CONNECTIONS_CUT -> proxy.cutAll();
            default -> {
                for (String node : List.of("steady", "victim")) {
                    for (String session : database.sessions(node)) {
                        database.endSession(session);
                    }
                }
            }
        }
    }

    static void until(Callable<Boolean> condition) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(40))
                .atMost(PATIENCE)
                .ignoreExceptionsInstanceOf(SQLException.class)
                .until(condition);
    }

    private long count(String name, String rows) throws SQLException {
        return Long.parseLong(
                Sql.query(url(name), "SELECT COUNT(*) FROM " + rows).get(0));
    }

    private long connections() throws SQLException {
        return database.sessions("steady").size();
    }

    private void compareRows() throws SQLException {
        String last = Sql.query(url("source"), "INSERT INTO events (name, amount) VALUES ('last', '2') RETURNING id")
                .get(0);
        until(() -> count("target", "journal WHERE id = " + last) > 0);
        List<String> source = Sql.query(url("source"), "SELECT id FROM events");
        List<String> landed = Sql.query(url("target"), "SELECT id FROM " + Traffic.landed(database));
        Set<String> distinct = Set.copyOf(landed);
        long lost = source.stream().filter(id -> !distinct.contains(id)).count();
        System.out.println(
                source.size() + " rows, of which " + count("target", "pipeline_dead_letter") + " are dead letters");
        long sideBySide = count("target", "journal WHERE batch LIKE '%PipelineLoad%'");
        System.out.println(sideBySide + " rows were loaded side by side");
        if (lanes > 1 && sideBySide == 0) {
            damage.add("No batch was loaded beside another");
        }
        if (lost > 0 || landed.size() != source.size()) {
            damage.add(lost + " rows are lost, and " + (landed.size() + lost - source.size()) + " doubled");
        }
        if (!Sql.query(
                        url("source"),
                        "SELECT id, LOWER(TRIM(name)), amount FROM events WHERE amount NOT IN ('0', 'x') ORDER BY id")
                .equals(Sql.query(url("target"), "SELECT * FROM latest WHERE name <> 'stale' ORDER BY id"))) {
            damage.add("The upserted table differs from the source's good rows");
        }
    }

    /** The threads of the lanes may start late. */
    private int spareThreads() {
        return SPARE_THREADS + (lanes > 1 ? lanes : 0);
    }

    /** A pool opens and closes connections on threads that end after five idle seconds. */
    private NodeProcess.Usage settledUsage(NodeProcess node, NodeProcess.Usage before) throws Exception {
        NodeProcess.Usage usage = node.usage();
        for (int second = 0; second < 20 && usage.threads() > before.threads() + spareThreads(); second++) {
            Thread.sleep(1000);
            usage = node.usage();
        }
        return usage;
    }

    private void compareUsage(NodeProcess.Usage before, NodeProcess.Usage after, long connectionsBefore)
            throws SQLException {
        long connections = connections();
        String usage = before + " with " + connectionsBefore + " connections became " + after + " with " + connections;
        System.out.println(usage);
        if (connections > connectionsBefore + SPARE_CONNECTIONS + lanes - 1
                || after.threads() > before.threads() + spareThreads()
                || after.heapKilobytes() > before.heapKilobytes() + SPARE_KILOBYTES) {
            damage.add("A node has grown: " + usage);
        }
    }
}
