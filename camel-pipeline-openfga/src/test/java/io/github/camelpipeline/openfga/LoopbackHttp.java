package io.github.camelpipeline.openfga;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Just enough HTTP/1.1. The JDK's server would put its own clock in the Date header. */
final class LoopbackHttp implements AutoCloseable {
    record Request(String method, URI uri, Map<String, String> headers, String body) {}

    record Answer(int status, Map<String, String> headers, byte[] body) {}

    @FunctionalInterface
    interface Handler {
        Answer handle(Request request) throws IOException;
    }

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();

    @SuppressWarnings("FutureReturnValueIgnored") // Each task ends when its socket is closed.
    LoopbackHttp(Handler handler) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket socket = listener.accept();
                sockets.add(socket);
                threads.submit(() -> serve(socket, handler));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    private static Void serve(Socket socket, Handler handler) throws IOException {
        try (socket) {
            socket.setTcpNoDelay(true);
            InputStream in = new BufferedInputStream(socket.getInputStream());
            while (true) {
                Answer answer = handler.handle(request(in));
                StringBuilder head = new StringBuilder("HTTP/1.1 " + answer.status() + " Answer\r\n");
                answer.headers().forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
                head.append("Content-Length: " + answer.body().length + "\r\n\r\n");
                ByteArrayOutputStream all = new ByteArrayOutputStream();
                all.write(head.toString().getBytes(StandardCharsets.US_ASCII));
                all.write(answer.body());
                all.writeTo(socket.getOutputStream());
            }
        }
    }

    private static Request request(InputStream in) throws IOException {
        String[] first = line(in).split(" ");
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            String[] parts = line.split(": ", 2);
            headers.put(parts[0], parts[1]);
        }
        byte[] body = in.readNBytes(Integer.parseInt(headers.getOrDefault("Content-Length", "0")));
        return new Request(first[0], URI.create(first[1]), headers, new String(body, StandardCharsets.UTF_8));
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException();
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdownNow();
    }
}
