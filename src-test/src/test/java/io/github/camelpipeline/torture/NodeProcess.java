package io.github.camelpipeline.torture;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A running {@link TortureNode}. Closing kills it. */
final class NodeProcess implements AutoCloseable {
    record Usage(int threads, int heapKilobytes) {}

    private final Process process;
    private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
    private volatile boolean working;

    NodeProcess(Path log, List<String> urls) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx128m",
                "-XX:+ExitOnOutOfMemoryError",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                "-cp",
                System.getProperty("java.class.path"),
                TortureNode.class.getName()));
        command.addAll(urls);
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
        Thread listener = new Thread(this::listen);
        listener.setDaemon(true);
        listener.start();
    }

    private void listen() {
        try (BufferedReader lines = process.inputReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.equals("batch")) {
                    working = true;
                } else {
                    answers.add(line);
                }
            }
        } catch (IOException e) {
            // A kill closes the stream.
        }
    }

    /** Whether it has committed a batch. */
    boolean isWorking() {
        return working;
    }

    /** A node that meets a fault while it starts gives up, as any Camel application does. */
    boolean isAlive() {
        return process.isAlive();
    }

    Usage usage() throws IOException, InterruptedException {
        process.getOutputStream().write('\n');
        process.getOutputStream().flush();
        String[] figures = Objects.requireNonNull(answers.poll(1, TimeUnit.MINUTES), "The node does not answer")
                .split(" ");
        return new Usage(Integer.parseInt(figures[0]), Integer.parseInt(figures[1]));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
