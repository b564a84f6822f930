package io.github.camelpipeline.internal.camel.observe;

import io.github.camelpipeline.internal.batch.WrittenTable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.Producer;

/** The tables of one context's writers, through which a reader finds the tables that its checkpoint names. */
public final class RunningWriters {
    private final Map<Producer, WrittenTable> tables = new ConcurrentHashMap<>();

    private RunningWriters() {}

    public static synchronized RunningWriters of(CamelContext context) {
        RunningWriters writers = context.getCamelContextExtension().getContextPlugin(RunningWriters.class);
        if (writers == null) {
            writers = new RunningWriters();
            context.getCamelContextExtension().addContextPlugin(RunningWriters.class, writers);
        }
        return writers;
    }

    public void add(Producer writer, WrittenTable table) {
        tables.put(writer, table);
    }

    public void remove(Producer writer) {
        tables.remove(writer);
    }

    public List<WrittenTable> tables() {
        return List.copyOf(tables.values());
    }
}
