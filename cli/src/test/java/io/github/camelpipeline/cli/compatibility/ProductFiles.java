package io.github.camelpipeline.cli.compatibility;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds what the modules have put on the class path, in folders or in jars. Test classes are left out. */
final class ProductFiles {
    private static final ClassLoader LOADER = ProductFiles.class.getClassLoader();

    private ProductFiles() {}

    /** The classes of a package and its subpackages, outside {@code internal}. */
    static List<Class<?>> classes(String packageName) throws Exception {
        List<Class<?>> classes = new ArrayList<>();
        for (String file : read(packageName.replace('.', '/'), ".class").keySet()) {
            String name = packageName + "." + file.replaceFirst("\\.class$", "").replace('/', '.');
            if (!name.contains(".internal.") && !name.endsWith("package-info")) {
                classes.add(Class.forName(name, false, LOADER));
            }
        }
        return classes;
    }

    static List<String> texts(String folder, String suffix) throws Exception {
        return read(folder, suffix).values().stream()
                .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
                .toList();
    }

    private static SortedMap<String, byte[]> read(String folder, String suffix) throws IOException, URISyntaxException {
        SortedMap<String, byte[]> files = new TreeMap<>();
        for (URL url : Collections.list(LOADER.getResources(folder))) {
            if (url.getPath().matches(".*(/test-classes|-tests\\.jar!)/" + folder + "/?")) {
                continue;
            }
            if (url.openConnection() instanceof JarURLConnection entry) {
                try (FileSystem jar =
                        FileSystems.newFileSystem(Path.of(entry.getJarFileURL().toURI()))) {
                    readInto(files, jar.getPath(folder), suffix);
                }
            } else {
                readInto(files, Path.of(url.toURI()), suffix);
            }
        }
        return files;
    }

    private static void readInto(SortedMap<String, byte[]> files, Path folder, String suffix) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file :
                    all.filter(path -> path.toString().endsWith(suffix)).toList()) {
                files.put(folder.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
            }
        }
    }
}
