package io.github.camelpipeline.internal.camel.consumer;

import io.github.camelpipeline.SetupException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the readers of one context must know of each other: who uses which checkpoint, and who is restarting. */
public final class Readers {
    private final Restarts restarts = new Restarts();
    private final Map<String, PipelineConsumer> checkpointNames = new ConcurrentHashMap<>();

    Restarts restarts() {
        return restarts;
    }

    /** Two readers with one checkpoint would each skip the rows that the other has read. */
    void reserveCheckpoint(String name, PipelineConsumer reader) {
        PipelineConsumer holder = checkpointNames.putIfAbsent(name, reader);
        if (holder != null && !holder.equals(reader)) {
            throw new SetupException("Routes " + holder.getRouteId() + " and " + reader.getRouteId()
                    + " both use checkpoint " + name + ": give each its own checkpointName or route id");
        }
    }

    void releaseCheckpoint(PipelineConsumer reader) {
        checkpointNames.values().removeIf(reader::equals);
    }
}
