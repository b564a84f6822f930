package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.options.FileOptions;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.StreamCache;
import org.apache.camel.WrappedFile;

/** Tells the messages that hold a file from those that hold rows. */
public final class FileBodies {
    private static final int PEEK = 1024;

    private FileBodies() {}

    /** The file in a writer's message. Text and bytes that are JSON are no file, unless an option for files says so. */
    static Optional<Content> forWriter(Exchange exchange, FileOptions options) throws Exception {
        Message message = exchange.getMessage();
        Object body = message.getBody();
        if (!FileBodies.isContent(body) && !(body instanceof CharSequence) && !(body instanceof byte[])) {
            return Optional.empty();
        }
        if (options.getFormat() != null
                || options.getJsonArray() != null
                || body instanceof Content
                || body instanceof WrappedFile
                || body instanceof File
                || body instanceof Path) {
            return Optional.of(of(exchange, body));
        }
        if (body instanceof CharSequence text) {
            boolean json = Formats.isJson(text.subSequence(0, Math.min(PEEK, text.length()))
                    .toString()
                    .getBytes(StandardCharsets.UTF_8));
            return json || text.chars().noneMatch(next -> next == '\n' || next == '\r')
                    ? Optional.empty()
                    : Optional.of(of(exchange, body));
        }
        InputStream stream = new BufferedInputStream(stream(exchange, body));
        stream.mark(PEEK);
        byte[] head = stream.readNBytes(PEEK);
        stream.reset();
        if (!Formats.isJson(head)) {
            return Optional.of(Content.of(nameOf(message), stream));
        }
        if (body instanceof StreamCache cache) {
            cache.reset();
        } else if (body instanceof InputStream) {
            message.setBody(stream.readAllBytes());
        }
        return Optional.empty();
    }

    /** A local file is read where it is. Anything else is copied to a temporary one. */
    public static Content of(Exchange exchange, Object body) throws Exception {
        if (body instanceof Content open) {
            return open.borrowed();
        }
        Object file = body instanceof WrappedFile<?> wrapped ? wrapped.getFile() : body;
        Path path = file instanceof File local ? local.toPath() : file instanceof Path local ? local : null;
        if (path != null) {
            return Content.of(
                    exchange.getMessage()
                            .getHeader(Exchange.FILE_NAME, String.valueOf(path.getFileName()), String.class),
                    path);
        }
        return Content.of(nameOf(exchange.getMessage()), stream(exchange, body));
    }

    private static InputStream stream(Exchange exchange, Object body) throws Exception {
        if (body instanceof CharSequence text) {
            // The mark overrules the charset option, which is about bytes.
            String marked = text.length() > 0 && text.charAt(0) == '\uFEFF' ? text.toString() : "\uFEFF" + text;
            return new ByteArrayInputStream(marked.getBytes(StandardCharsets.UTF_8));
        }
        if (body instanceof StreamCache cache) {
            cache.reset();
        }
        return exchange.getContext().getTypeConverter().mandatoryConvertTo(InputStream.class, exchange, body);
    }

    private static String nameOf(Message message) {
        return message.getHeader(Exchange.FILE_NAME, "the message", String.class);
    }

    /** Whether a body stands for bytes, and is no bean whatever getters it has. */
    public static boolean isContent(Object value) {
        return value instanceof WrappedFile
                || value instanceof Content
                || value instanceof File
                || value instanceof Path
                || value instanceof InputStream
                || value instanceof org.apache.camel.StreamCache;
    }
}
