package io.github.camelpipeline.routes;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final String ROOT = "io.github.camelpipeline.routes";
    private static final String INTERNAL = ROOT + ".internal";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages(ROOT);

    /** The root package's types that the internals may use. Every other class in it is an entry point. */
    private static final DescribedPredicate<JavaClass> CONTRACTS = belongToAnyOf(Job.class, OptionException.class);

    private static final DescribedPredicate<JavaClass> ENTRY_POINTS =
            resideInAPackage(ROOT).and(not(CONTRACTS));

    private static final Pattern COMPONENT_INTERNAL =
            Pattern.compile("camelpipeline\\.internal\\.([a-z0-9.]*[A-Z]\\w*)");

    /** All that this module may use of the component's internals. Prefer a call on one of these to a new entry. */
    private static final List<String> ALLOWED_COMPONENT_INTERNALS = List.of(
            "camel.consumer.Bookkeeping",
            "checkpoint.Checkpoint",
            "checkpoint.CheckpointTable",
            "database.connection.Database",
            "database.connection.DatabaseTables",
            "database.connection.DatabaseFiles",
            "database.connection.Pools",
            "database.schema.Names",
            "database.schema.Table",
            "database.schema.TableColumn",
            "database.schema.TableName",
            "deadletter.DeadLetterTable",
            "deadletter.LetterJson",
            "file.ColumnTypes",
            "file.Content",
            "file.Formats",
            "file.InputFiles",
            "file.OutputFile",
            "file.StandaloneFile",
            "read.query.ReadableColumns",
            "step.Nearest",
            "step.StepSyntax",
            "value.Conversions",
            "value.Json",
            "value.Secrets",
            "value.error.BadValueException");

    @Test
    void importsPointOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("tools")
                .definedBy(ROOT + ".check", ROOT + ".flow", ROOT + ".foldda", ROOT + ".policy", ROOT + ".web")
                .layer("entry points")
                .definedBy(ENTRY_POINTS)
                .layer("work")
                .definedBy(INTERNAL + ".copy", INTERNAL + ".letters")
                .layer("job")
                .definedBy(INTERNAL + ".job")
                .layer("support")
                .definedBy(INTERNAL, INTERNAL + ".arguments", INTERNAL + ".flow", ROOT + ".monitor")
                .layer("contracts")
                .definedBy(CONTRACTS)
                .whereLayer("tools")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("entry points")
                .mayOnlyBeAccessedByLayers("tools")
                .whereLayer("work")
                .mayOnlyBeAccessedByLayers("tools", "entry points")
                .whereLayer("job")
                .mayOnlyBeAccessedByLayers("entry points", "work")
                .whereLayer("contracts")
                .mayNotAccessAnyLayer()
                .check(CLASSES);
    }

    @Test
    void noPackagesFormACycle() {
        SliceAssignment byPackage = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith(ROOT)
                        ? SliceIdentifier.of(CONTRACTS.test(type) ? "contracts" : type.getPackageName())
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "packages, with the root package's contracts apart from its entry points";
            }
        };
        slices().assignedFrom(byPackage).should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void noInternalClassUsesAnEntryPoint() {
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + "..")
                .should()
                .dependOnClassesThat(ENTRY_POINTS)
                .check(CLASSES);
    }

    @Test
    void theRootPackageHoldsPublicApiOnly() {
        classes()
                .that()
                .resideInAPackage(ROOT)
                .and()
                .areTopLevelClasses()
                .and()
                .doNotHaveSimpleName("package-info")
                .should()
                .bePublic()
                .check(CLASSES);
    }

    @Test
    void usesOnlyTheListedInternalsOfTheComponent() throws IOException {
        // ArchUnit sees calls without an import, and the imports show what it misses: constants and catch clauses.
        Set<String> used = new TreeSet<>();
        CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(dependency ->
                        dependency.getTargetClass().getBaseComponentType().getName())
                .forEach(name -> used.addAll(internalsNamedIn(name)));
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                used.addAll(internalsNamedIn(Files.readString(file)));
            }
        }
        assertThat(used).containsExactlyInAnyOrderElementsOf(ALLOWED_COMPONENT_INTERNALS);
    }

    private static List<String> internalsNamedIn(String text) {
        return COMPONENT_INTERNAL
                .matcher(text)
                .results()
                .map(name -> name.group(1))
                .toList();
    }
}
