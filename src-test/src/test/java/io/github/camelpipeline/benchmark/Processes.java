package io.github.camelpipeline.benchmark;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs a contestant as a process of its own, and fails with its output unless it succeeds. */
final class Processes {
    private static final String JAVA_HOME = System.getProperty("java.home");
    private static final List<String> SMALL_HEAP = List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError");

    private static boolean launcherPrepared;

    private Processes() {}

    /** The command through its launcher, which gives the JVM the flags that a user gets. */
    static Contestant.Work pipeline(List<String> arguments) throws IOException, InterruptedException {
        if (!launcherPrepared) {
            // The first start after a build makes the archive of classes, which is part of installing.
            run(launcher(List.of("--help")));
            launcherPrepared = true;
        }
        return () -> run(launcher(arguments));
    }

    private static ProcessBuilder launcher(List<String> arguments) {
        ProcessBuilder launcher = new ProcessBuilder("../pipeline");
        launcher.command().addAll(arguments);
        launcher.environment().put("JAVA_HOME", JAVA_HOME);
        launcher.environment().put("JAVA_OPTS", String.join(" ", SMALL_HEAP));
        return launcher;
    }

    /** A main class of the benchmark in a new JVM. */
    static Contestant.Work java(Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(JAVA_HOME, "bin", "java").toString());
        command.addAll(SMALL_HEAP);
        command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        return () -> run(new ProcessBuilder(command));
    }

    static void run(ProcessBuilder builder) throws IOException, InterruptedException {
        Path log = folder().resolve("last-process.log");
        int status = builder.redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor();
        if (status != 0) {
            throw new IllegalStateException(
                    builder.command().get(0) + " ended with status " + status + ":\n" + Files.readString(log));
        }
    }

    static Path folder() throws IOException {
        return Files.createDirectories(Path.of("target", "benchmark").toAbsolutePath());
    }

    static boolean isOnPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }
}
