package io.github.camelpipeline.benchmark;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/** Makes a server on loopback seem far away: every byte arrives half a round trip after it was sent. */
final class DelayingProxy implements AutoCloseable {
    static final Duration ROUND_TRIP = Duration.ofMillis(20);

    /** The bytes under way in one direction. That allows 1.6 GB a second, and still lets a slow receiver push back. */
    private static final int WINDOW = 16 << 20;

    private static final int LARGEST_READ = 1 << 20;

    /** PostgreSQL and its clients send a stream in pieces of about 8 KB, and to wake for each would cost much CPU. */
    private static final int STREAM_PIECE = 8000;

    private static final Duration GATHERING = Duration.ofNanos(500_000);

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ServerSocketChannel listener;
    private final InetSocketAddress server;

    DelayingProxy(int serverPort) throws IOException {
        server = new InetSocketAddress("127.0.0.1", serverPort);
        listener = ServerSocketChannel.open().bind(new InetSocketAddress("127.0.0.1", 0));
        threads.submit(this::acceptUntilClosed);
    }

    /** The server's URL, changed to lead through this proxy. */
    String inFrontOf(String url) {
        return url.replace(":" + server.getPort() + "/", ":" + listener.socket().getLocalPort() + "/");
    }

    private Void acceptUntilClosed() throws IOException {
        while (true) {
            SocketChannel client = listener.accept();
            threads.submit(() -> relay(client));
        }
    }

    private Void relay(SocketChannel client) throws IOException {
        long handshakeEnd = System.nanoTime() + ROUND_TRIP.toNanos();
        try (client;
                SocketChannel database = SocketChannel.open(server)) {
            client.setOption(StandardSocketOptions.TCP_NODELAY, true);
            database.setOption(StandardSocketOptions.TCP_NODELAY, true);
            Direction up = new Direction(client, database);
            Direction down = new Direction(database, client);
            sleepUntil(handshakeEnd);
            threads.execute(up::receive);
            threads.execute(down::receive);
            CompletableFuture<Void> requests = CompletableFuture.runAsync(up::deliver, threads);
            down.deliver();
            requests.join();
        }
        return null;
    }

    private static void sleepUntil(long time) {
        for (long left = time - System.nanoTime(); left > 0; left = time - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }

    /** A packet without bytes ends the stream. */
    private record Packet(ByteBuffer bytes, long due) {}

    /** One thread receives into a ring, and another delivers from it, so that a delay never holds up later bytes. */
    private static final class Direction {
        private final ByteBuffer ring = ByteBuffer.allocateDirect(WINDOW);
        private final Semaphore freeBytes = new Semaphore(WINDOW);
        private final BlockingQueue<Packet> underWay = new LinkedBlockingQueue<>();
        private final SocketChannel from;
        private final SocketChannel to;

        Direction(SocketChannel from, SocketChannel to) {
            this.from = from;
            this.to = to;
        }

        void receive() {
            try {
                int position = 0;
                while (true) {
                    freeBytes.acquire(LARGEST_READ);
                    ByteBuffer bytes = ring.slice(position, Math.min(LARGEST_READ, WINDOW - position));
                    int count = from.read(bytes);
                    if (count < 0) {
                        return;
                    }
                    boolean tookAll = bytes.hasRemaining();
                    freeBytes.release(LARGEST_READ - count);
                    position = (position + count) % WINDOW;
                    send(bytes.flip());
                    if (tookAll && count >= STREAM_PIECE) {
                        LockSupport.parkNanos(GATHERING.toNanos());
                    }
                }
            } catch (IOException | InterruptedException e) {
                // The other side sees a broken connection as the end of the stream.
            } finally {
                send(ByteBuffer.allocate(0));
            }
        }

        private void send(ByteBuffer bytes) {
            underWay.add(new Packet(bytes, System.nanoTime() + ROUND_TRIP.toNanos() / 2));
        }

        void deliver() {
            try {
                while (true) {
                    Packet packet = underWay.take();
                    sleepUntil(packet.due());
                    if (!packet.bytes().hasRemaining()) {
                        to.shutdownOutput();
                        return;
                    }
                    while (packet.bytes().hasRemaining()) {
                        freeBytes.release(to.write(packet.bytes()));
                    }
                }
            } catch (IOException | InterruptedException e) {
                // The receiving thread must get to its next read, which fails once the relay has closed the sockets.
                freeBytes.release(WINDOW);
            }
        }
    }
}
