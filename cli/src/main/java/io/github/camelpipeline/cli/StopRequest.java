package io.github.camelpipeline.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The user's wish to stop, by Ctrl-C or SIGTERM. */
final class StopRequest {
    private volatile boolean made;
    private volatile @Nullable Runnable acknowledgement;

    void make() {
        made = true;
    }

    boolean isMade() {
        return made;
    }

    /** Set while a job runs that will stop when asked. At any other time a signal ends the process at once. */
    void acknowledgeWith(@Nullable Runnable acknowledgement) {
        this.acknowledgement = acknowledgement;
    }

    /**
     * A shutdown hook would not do: H2's own hook closes the database under the batch that is to finish. Reflection
     * avoids javac's warning about sun.misc.Signal, which cannot be suppressed.
     */
    void listenForSignals() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle call = MethodHandles.lookup().bind(this, "signalled", MethodType.methodType(void.class));
            Object listener =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(call, 0, signal));
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handler)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), listener);
            }
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(StopRequest.class).debug("A signal will roll the open batch back", e);
        }
    }

    void signalled() {
        Runnable listening = acknowledgement;
        if (made || listening == null) {
            System.exit(1);
        } else {
            listening.run();
            make();
        }
    }
}
