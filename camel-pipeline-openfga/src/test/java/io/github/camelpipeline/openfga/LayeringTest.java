package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final String ROOT = "io.github.camelpipeline.openfga";
    private static final String INTERNAL = "io.github.camelpipeline.internal.";

    /** The root package is published, so it keeps both the endpoint, which is the top, and these, which are the bottom. */
    private static final Set<String> VALUES = Set.of("ServerOptions", "SinkOptions", "SourceOptions", "Tuple");

    /** From the top down. A package may use only later ones, so there is no cycle. */
    private static final List<String> LAYERS = List.of(
            "endpoint",
            "internal.read",
            "internal.write",
            "internal.rows",
            "internal.server",
            "internal.permissions",
            "internal.model",
            "values");

    /** The component's internal classes that this module may use. Names are simple, so that a class can change package. */
    private static final List<String> BORROWED = List.of(
            // To be a reader, with a checkpoint
            "Source",
            "Destination",
            "DeliveredRows",
            "Database",
            // To be a step of a batch
            "RowStep",
            "RowFailure",
            "BatchScope",
            "FirstLoad",
            // To read and write files as the command does
            "Content",
            "Expected",
            "FileBatch",
            "Formats",
            "Output",
            "RowFile",
            // To give a value the text that it has everywhere else
            "Conversions",
            "Json");

    private record Use(JavaClass user, JavaClass used) {}

    private static final List<Use> USES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages(ROOT).stream()
                    .flatMap(type -> type.getDirectDependenciesFromSelf().stream()
                            .map(each -> new Use(type, each.getTargetClass().getBaseComponentType())))
                    .toList();

    private static Stream<Use> usesOf(String prefix) {
        return USES.stream().filter(use -> use.used().getName().startsWith(prefix));
    }

    private static String outermost(JavaClass type) {
        return type.getName().replaceAll(".*\\.|\\$.*", "");
    }

    private static int layerOf(JavaClass type) {
        String inRoot = VALUES.contains(outermost(type)) ? "values" : "endpoint";
        String layer = type.getPackageName().equals(ROOT)
                ? inRoot
                : type.getPackageName().substring(ROOT.length() + 1);
        assertThat(LAYERS).contains(layer);
        return LAYERS.indexOf(layer);
    }

    @Test
    void importsPointOneWay() {
        assertThat(usesOf(ROOT).filter(use -> layerOf(use.used()) < layerOf(use.user())))
                .isEmpty();
    }

    @Test
    void onlyTheListedInternalsOfTheComponentAreUsed() {
        assertThat(usesOf(INTERNAL).map(use -> outermost(use.used())).distinct())
                .hasSameElementsAs(BORROWED);
    }
}
