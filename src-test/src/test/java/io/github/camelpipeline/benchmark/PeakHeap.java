package io.github.camelpipeline.benchmark;

import com.sun.management.GarbageCollectionNotificationInfo;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;

/** The most heap that was left in use by any collection since the last reset. */
final class PeakHeap {
    private static final AtomicLong PEAK = new AtomicLong();

    static {
        Set<String> heap = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(MemoryPoolMXBean::getName)
                .collect(Collectors.toSet());
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            ((NotificationEmitter) collector)
                    .addNotificationListener(
                            (event, unused) -> {
                                GarbageCollectionNotificationInfo collection =
                                        GarbageCollectionNotificationInfo.from((CompositeData) event.getUserData());
                                PEAK.accumulateAndGet(
                                        heap.stream()
                                                .map(collection.getGcInfo().getMemoryUsageAfterGc()::get)
                                                .mapToLong(MemoryUsage::getUsed)
                                                .sum(),
                                        Math::max);
                            },
                            null,
                            null);
        }
    }

    private PeakHeap() {}

    static void reset() {
        PEAK.set(0);
    }

    static long megabytes() {
        return PEAK.get() >> 20;
    }
}
