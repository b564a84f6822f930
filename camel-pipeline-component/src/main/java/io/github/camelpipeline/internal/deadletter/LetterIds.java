package io.github.camelpipeline.internal.deadletter;

import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Ids in the layout of UUID version 7, which sort in the order in which one process made them. */
public final class LetterIds {
    private static final AtomicLong LAST = new AtomicLong();
    private static final long PROCESS = UUID.randomUUID().getLeastSignificantBits();

    private LetterIds() {}

    public static String next() {
        long tick = LAST.updateAndGet(last -> Math.max(last + 1, System.currentTimeMillis() << 12));
        return new UUID(((tick >>> 12) << 16) | 0x7000 | (tick & 0xfff), PROCESS).toString();
    }
}
