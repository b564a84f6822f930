package io.github.camelpipeline.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A loopback proxy before a test's server. It notes a round trip whenever a client speaks after the server has. */
public final class RoundTrips implements AutoCloseable {
    private static final Pattern ADDRESS = Pattern.compile("//([^:/;]+):(\\d+)");

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Queue<String> trips = new ConcurrentLinkedQueue<>();
    private final String url;

    public RoundTrips(String serverUrl) throws IOException {
        Matcher address = ADDRESS.matcher(serverUrl);
        if (!address.find()) {
            throw new IllegalArgumentException("The URL has no host and port");
        }
        String host = address.group(1);
        int port = Integer.parseInt(address.group(2));
        url = address.replaceFirst("//127.0.0.1:" + listener.getLocalPort());
        threads.execute(() -> accept(host, port));
    }

    /** The JDBC URL that leads through this proxy. */
    public String url() {
        return url;
    }

    /** The readable start of each request so far. */
    public List<String> trips() {
        return List.copyOf(trips);
    }

    private void accept(String host, int port) {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(host, port);
                AtomicBoolean answered = new AtomicBoolean(true);
                threads.execute(() -> forward(client, server, answered, true));
                threads.execute(() -> forward(server, client, answered, false));
            }
        } catch (IOException expected) {
            // The proxy has been closed.
        }
    }

    private void forward(Socket from, Socket to, AtomicBoolean answered, boolean requests) {
        byte[] bytes = new byte[65_536];
        try (InputStream in = from.getInputStream();
                OutputStream out = to.getOutputStream()) {
            to.setTcpNoDelay(true);
            for (int length = in.read(bytes); length >= 0; length = in.read(bytes)) {
                if (answered.getAndSet(!requests) && requests) {
                    trips.add(new String(bytes, 0, Math.min(length, 120), StandardCharsets.US_ASCII)
                            .replaceAll("[^ -~]", ""));
                }
                out.write(bytes, 0, length);
            }
        } catch (IOException expected) {
            // One side has hung up, and closing the streams tells the other.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }
}
