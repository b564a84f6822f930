package io.github.camelpipeline.benchmark;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

/** A small copy through the launcher, against a program that only opens the same two connections. */
final class StartScenario implements Scenario {
    /** The bare program. */
    public static final class Connect {
        private Connect() {}

        public static void main(String[] urls) throws SQLException {
            for (String url : urls) {
                DriverManager.getConnection(url).close();
            }
        }
    }

    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        Server server = servers.postgres();
        Copy copy = servers.orders(server, 1000);
        String classPath =
                Path.of(org.postgresql.Driver.class
                                .getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toURI()) + File.pathSeparator + "target/test-classes";
        Contestant ours = new Contestant(
                "pipeline copy",
                "",
                copy,
                () -> exec("../pipeline", "copy", copy.sourceUrl(), copy.targetUrl(), "--table", copy.table()));
        Contestant bare = new Contestant(
                "two connections",
                "",
                copy,
                () -> exec(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        classPath,
                        Connect.class.getName(),
                        copy.sourceUrl(),
                        copy.targetUrl()),
                () -> {});

        Results results = Race.afterWarmUp(List.of(ours, bare), settings);

        results.print(server.version() + ", 1,000 rows in a new JVM");
        results.printTimeLimit(ours.name(), bare.name(), 4);
    }

    private static void exec(String... command) throws IOException, InterruptedException {
        if (new ProcessBuilder(command)
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start()
                        .waitFor()
                != 0) {
            throw new IllegalStateException(command[0] + " failed");
        }
    }
}
