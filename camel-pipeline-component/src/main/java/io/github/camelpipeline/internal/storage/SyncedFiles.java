package io.github.camelpipeline.internal.storage;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes files that are whole after a crash or a power cut. */
public final class SyncedFiles {
    private static final Logger LOG = LoggerFactory.getLogger(SyncedFiles.class);

    /** File locks keep other processes out, but throw at another thread of this one. */
    private static final Object THIS_PROCESS = new Object();

    /** Writes a file's content. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Work on files that a lock guards. */
    @FunctionalInterface
    public interface Locked<T> {
        T run() throws IOException;
    }

    private SyncedFiles() {}

    /** Does work while holding a lock file, which is made, with its folder, if it is missing. */
    public static <T> T locked(Path lock, Locked<T> work) throws IOException {
        synchronized (THIS_PROCESS) {
            Files.createDirectories(requireNonNull(lock.getParent()));
            try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                channel.lock();
                return work.run();
            }
        }
    }

    /** Replaces a file in one step. The caller keeps other writers away. */
    public static void replace(Path file, Content content) throws IOException {
        Path next = file.resolveSibling(file.getFileName() + ".next");
        try (FileChannel channel = FileChannel.open(
                next, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
            content.writeTo(out);
            out.flush();
            channel.force(true);
        }
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        syncFolderOf(file);
    }

    /** Makes a new or renamed file's name durable. */
    public static void syncFolderOf(Path file) {
        try (FileChannel folder =
                FileChannel.open(requireNonNull(file.toAbsolutePath().getParent()), StandardOpenOption.READ)) {
            folder.force(true);
        } catch (IOException e) {
            LOG.trace("This system does not sync folders, as Windows does not", e);
        }
    }
}
