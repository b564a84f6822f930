package io.github.camelpipeline.testing;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** PgBouncer in transaction mode, on loopback, in front of the tests' PostgreSQL. It ends with the JVM. */
public final class PgBouncer {
    private static final Optional<Path> PROGRAM = Stream.concat(
                    Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
            .map(folder -> Path.of(folder, "pgbouncer"))
            .filter(Files::isExecutable)
            .findFirst();
    private static int port;

    private PgBouncer() {}

    /** The URL that leads through it. The test is skipped if PgBouncer is not installed. */
    public static synchronized String before(String url) {
        assumeTrue(PROGRAM.isPresent(), "pgbouncer is not installed");
        if (port == 0) {
            try {
                start(URI.create(url.substring("jdbc:".length())).getPort());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return url.replaceFirst(":\\d+/", ":" + port + "/");
    }

    private static void start(int serverPort) throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        // It will not run as root, and another user must be able to read its settings.
        Path folder = Files.createTempDirectory("pgbouncer");
        folder.toFile().setExecutable(true, false);
        Path settings = Files.writeString(
                folder.resolve("pgbouncer.ini"),
                """
                [databases]
                * = host=127.0.0.1 port=%d user=postgres
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = any
                pool_mode = transaction
                server_round_robin = 1
                ignore_startup_parameters = extra_float_digits
                """
                        .formatted(serverPort, port));
        List<String> command = new ArrayList<>(List.of(PROGRAM.orElseThrow().toString(), "-q"));
        if (System.getProperty("user.name").equals("root")) {
            command.addAll(List.of("-u", "nobody"));
        }
        command.add(settings.toString());
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return socket.isConnected();
            }
        });
    }
}
