package io.github.camelpipeline.internal.camel.outcome;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.rows.Rows;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/** Remembers the rows of iterators and streams, since a redelivery or a second branch gets the same, used-up body. */
public final class OnceOnlyBodies {
    /** The keys are compared by identity, and an entry goes with its body. */
    private static final Cache<Object, Reference<Rows>> READ =
            Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

    private OnceOnlyBodies() {}

    public static boolean isOne(@Nullable Object body) {
        return body instanceof Iterator || body instanceof BaseStream;
    }

    /** Whether another try might find less in the body than the first did, and not be told. */
    static boolean mayBeUsedUp(@Nullable Object body) {
        return body instanceof Iterator && READ.getIfPresent(body) == null;
    }

    /** The body's rows, the same on each call. */
    public static Rows rowsOf(Object body, Callable<Rows> reader) throws Exception {
        synchronized (body) {
            Reference<Rows> earlier = READ.getIfPresent(body);
            if (earlier == null) {
                // Stays if the reading breaks off, so that nobody takes the rest for the whole.
                READ.put(body, new SoftReference<>(null));
                Rows rows = reader.call();
                READ.put(body, new SoftReference<>(rows));
                return rows;
            }
            Rows rows = earlier.get();
            if (rows == null) {
                throw new SetupException("The body can be read only once, and an earlier try or branch has used it up:"
                        + " convert it to Rows before that step");
            }
            return rows;
        }
    }
}
