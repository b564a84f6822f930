package io.github.camelpipeline.cli;

import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.helpers.BasicMDCAdapter;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** Sends the log to the console, which masks passwords and keeps the progress line whole. */
public final class ConsoleLogging implements SLF4JServiceProvider {
    private static volatile @Nullable Console console;

    private final IMarkerFactory markers = new BasicMarkerFactory();
    private final MDCAdapter mdc = new BasicMDCAdapter();

    static void sendTo(Console target) {
        console = target;
        // The PostgreSQL driver logs a malformed URL there, password and all.
        java.util.logging.LogManager.getLogManager().reset();
    }

    static @Nullable Console console() {
        return console;
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return ConsoleLogger::new;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return markers;
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return mdc;
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0";
    }

    @Override
    public void initialize() {}
}
