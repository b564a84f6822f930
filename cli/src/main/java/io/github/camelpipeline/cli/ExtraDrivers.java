package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.OptionException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Loads the JDBC drivers in a user's jars. They stay loaded until the JVM ends. */
final class ExtraDrivers {
    private static final Map<List<Path>, ClassLoader> LOADED = new HashMap<>();

    private ExtraDrivers() {}

    /** Also lets this thread, and those that it starts, see the jars: drivers and routes look classes up that way. */
    static synchronized void install(List<Path> places) throws IOException, SQLException {
        List<Path> jars = new ArrayList<>();
        for (Path place : places) {
            jars.addAll(jarsAt(place));
        }
        ClassLoader known = LOADED.get(jars);
        if (known != null) {
            Thread.currentThread().setContextClassLoader(known);
            return;
        }
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        ClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), ExtraDrivers.class.getClassLoader());
        Thread.currentThread().setContextClassLoader(loader);
        register(loader, places);
        LOADED.put(jars, loader);
    }

    private static void register(ClassLoader loader, List<Path> places) throws SQLException {
        boolean found = false;
        try {
            for (Driver driver : ServiceLoader.load(Driver.class, loader)) {
                if (loader.equals(driver.getClass().getClassLoader())) {
                    DriverManager.registerDriver(new Visible(driver));
                    found = true;
                }
            }
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new OptionException("Cannot load a driver from " + places + " ("
                    + (e.getCause() == null ? e : e.getCause()) + "): give the jars that it needs with --driver too");
        }
        if (!found) {
            throw new OptionException(
                    "There is no JDBC driver in " + places + ", other than those that are bundled: correct --driver");
        }
    }

    private static List<Path> jarsAt(Path place) throws IOException {
        if (Files.isRegularFile(place)) {
            return List.of(place);
        }
        if (!Files.isDirectory(place)) {
            throw new OptionException("There is no file or folder " + place + ": correct --driver");
        }
        try (Stream<Path> files = Files.list(place)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }

    /** DriverManager hides a driver from callers whose class loader cannot see its class. */
    private record Visible(Driver driver) implements Driver {
        @Override
        public @Nullable Connection connect(String url, Properties settings) throws SQLException {
            try {
                return driver.connect(url, settings);
            } catch (LinkageError e) {
                throw new SQLException(
                        "The driver lacks a class (" + e + "): give the jars that it needs with --driver too", e);
            }
        }

        @Override
        public boolean acceptsURL(String url) throws SQLException {
            return driver.acceptsURL(url);
        }

        @Override
        public DriverPropertyInfo[] getPropertyInfo(String url, Properties settings) throws SQLException {
            return driver.getPropertyInfo(url, settings);
        }

        @Override
        public int getMajorVersion() {
            return driver.getMajorVersion();
        }

        @Override
        public int getMinorVersion() {
            return driver.getMinorVersion();
        }

        @Override
        public boolean jdbcCompliant() {
            return driver.jdbcCompliant();
        }

        @Override
        public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
            return driver.getParentLogger();
        }
    }
}
