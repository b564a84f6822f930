package io.github.camelpipeline.internal.file;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.storage.SyncedFiles;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.Rows;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** A file of rows that appears whole or not at all, or else standard output. */
public final class OutputFile implements Closeable {
    /** The name that stands for standard output. */
    public static final String STANDARD = "-";

    private static final int BUFFER = 1 << 16;

    private final FileFormat format;
    private final @Nullable Path path;
    private final @Nullable Path hidden;
    private final @Nullable FileChannel channel;
    private final OutputStream stream;
    private final Output output;

    public OutputFile(String name, FileOptions options, List<String> columns) throws IOException {
        boolean standard = name.equals(STANDARD);
        this.format = options.getFormat() != null
                ? options.getFormat()
                : FileFormat.ofName(name).orElse(FileFormat.CSV);
        Path target = standard ? null : resolve(Path.of(name));
        this.path = target;
        this.hidden = target == null ? null : target.resolveSibling("." + UUID.randomUUID() + ".part");
        this.channel = hidden == null
                ? null
                : FileChannel.open(hidden, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            if (target != null
                    && Files.exists(target)
                    && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(requireNonNull(hidden), Files.getPosixFilePermissions(target));
            }
            OutputStream bytes =
                    new BufferedOutputStream(channel == null ? System.out : Channels.newOutputStream(channel), BUFFER);
            this.stream = name.toLowerCase(Locale.ROOT).endsWith(".gz") && format != FileFormat.XLSX
                    ? new GZIPOutputStream(bytes, BUFFER)
                    : bytes;
            this.output = Output.of(standard ? "standard output" : name, format, options, columns, stream);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    private static Path resolve(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null
                || !Files.isDirectory(folder)
                || !Files.isWritable(folder)
                || (Files.exists(file) && !Files.isRegularFile(file))) {
            throw new SetupException(
                    "Cannot write " + file + ": name a file in a folder that exists and that this user may write to");
        }
        return Files.exists(file) ? file.toRealPath() : file;
    }

    /** Whether the format tells numbers and dates from text. */
    public boolean hasTypes() {
        return format == FileFormat.JSONL || format == FileFormat.XLSX;
    }

    public synchronized void write(Rows rows) throws IOException {
        output.write(rows);
        requireStandardOutputOpen();
    }

    /** Gives the file its name. Closing without this leaves no file behind. */
    public void commit() throws IOException {
        output.finish();
        if (stream instanceof GZIPOutputStream packed) {
            packed.finish();
        }
        stream.flush();
        requireStandardOutputOpen();
        if (channel != null) {
            channel.force(true);
            channel.close();
            Files.move(requireNonNull(hidden), requireNonNull(path), StandardCopyOption.ATOMIC_MOVE);
            SyncedFiles.syncFolderOf(path);
        }
    }

    /** A PrintStream throws no IOException, so it has to be asked. */
    private void requireStandardOutputOpen() throws IOException {
        if (channel == null && System.out.checkError()) {
            throw new IOException("Standard output is closed or full");
        }
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
            Files.deleteIfExists(requireNonNull(hidden));
        }
    }
}
