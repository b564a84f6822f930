package io.github.camelpipeline.internal.transaction;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the work that has waited for a scope's end. A failure there cannot change how the scope ended. */
final class Upkeep {
    private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);

    private Upkeep() {}

    static void runAll(List<Runnable> waiting) {
        for (Runnable work : waiting) {
            try {
                work.run();
            } catch (RuntimeException e) {
                LOG.warn("The batch has ended, but the upkeep after it failed: {}", e.getMessage());
            }
        }
    }
}
