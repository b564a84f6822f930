package io.github.camelpipeline.internal.camel.error;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.camel.observe.PipelineEvents;
import io.github.camelpipeline.internal.deadletter.LetterJson;
import io.github.camelpipeline.rows.Row;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * The events for bad rows, which wait for the commit. A file is one transaction and may have millions of them, so beyond a
 * few megabytes they wait in a temporary file.
 */
public final class HeldEvents {
    private static final String PROPERTY = "CamelPipelineHeldEvents";
    private static final long MOST_BYTES = 8L << 20;
    private static final int BYTES_FOR_AN_EVENT = 2000;
    private static final char SKIPPED = 'S';
    private static final char KEPT = 'K';

    private long bytes;
    private int waiting;
    /** After a rollback nobody reads it, and the garbage collector closes it, which deletes it. */
    private @Nullable FileChannel file;

    /** The one for this exchange, which the exchanges that are split from it later share. */
    public static HeldEvents of(Exchange exchange) {
        if (exchange.getProperty(PROPERTY) instanceof HeldEvents known) {
            return known;
        }
        HeldEvents events = new HeldEvents();
        exchange.setProperty(PROPERTY, events);
        return events;
    }

    /** Takes the RowSkipped and RowDeadLettered events of one batch, and returns what fires them. */
    synchronized Runnable hold(CamelContext context, List<PipelineEvent> events) throws IOException {
        boolean first = bytes == 0;
        bytes += events.stream().mapToLong(HeldEvents::size).sum();
        if (first || bytes <= MOST_BYTES) {
            return () -> events.forEach(event -> PipelineEvents.fire(context, event));
        }
        if (file == null) {
            file = FileChannel.open(
                    Files.createTempFile("camel-pipeline-", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        long start = file.size();
        file.position(start);
        for (PipelineEvent event : events) {
            ByteBuffer line = StandardCharsets.US_ASCII.encode(write(event) + "\n");
            while (line.hasRemaining()) {
                file.write(line);
            }
        }
        waiting++;
        int count = events.size();
        return () -> fire(context, start, count);
    }

    private synchronized void fire(CamelContext context, long start, int count) {
        try {
            FileChannel open = Objects.requireNonNull(file).position(start);
            BufferedReader lines = new BufferedReader(Channels.newReader(open, StandardCharsets.US_ASCII));
            for (int left = count; left > 0; left--) {
                PipelineEvents.fire(context, read(lines.readLine()));
            }
            if (--waiting == 0) {
                file = null;
                open.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static long size(PipelineEvent event) {
        Row row = event instanceof PipelineEvent.RowSkipped skipped
                ? skipped.getFailure().getRow()
                : ((PipelineEvent.RowDeadLettered) event).getDeadLetter().row();
        return BYTES_FOR_AN_EVENT
                + row.values().stream()
                        .mapToLong(value -> 200 + (value instanceof CharSequence text ? 2L * text.length() : 0))
                        .sum();
    }

    private static String write(PipelineEvent event) {
        if (!(event instanceof PipelineEvent.RowSkipped skipped)) {
            return KEPT + LetterJson.write(((PipelineEvent.RowDeadLettered) event).getDeadLetter());
        }
        RowException failure = skipped.getFailure();
        return SKIPPED
                + LetterJson.write(new DeadLetter(
                        "",
                        "",
                        failure.getRow(),
                        FailedExchanges.fault(failure),
                        skipped.getRouteId(),
                        failure.getStep(),
                        failure.getTarget(),
                        List.of(),
                        List.of(),
                        Map.of(),
                        "",
                        "",
                        Instant.EPOCH,
                        Instant.EPOCH));
    }

    /** Of a skipped row's cause, only the reason and the SQL state come back. */
    private static PipelineEvent read(String line) {
        DeadLetter letter = LetterJson.read(line.substring(1), "a temporary file");
        if (line.charAt(0) == KEPT) {
            return new PipelineEvent.RowDeadLettered(letter);
        }
        DeadLetter.Fault fault = letter.fault();
        Object value = letter.row().keySet().stream()
                .filter(name -> name.equalsIgnoreCase(fault.column()))
                .findFirst()
                .map(letter.row()::get)
                .orElse(null);
        SQLException cause = fault.sqlState() == null ? null : new SQLException(fault.reason(), fault.sqlState());
        return new PipelineEvent.RowSkipped(
                letter.routeId(),
                new RowException(
                        fault.message(),
                        letter.step(),
                        letter.target(),
                        letter.row(),
                        fault.column(),
                        value,
                        fault.reason(),
                        cause));
    }
}
