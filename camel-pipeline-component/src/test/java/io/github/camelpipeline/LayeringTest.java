package io.github.camelpipeline;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final String ROOT = "io.github.camelpipeline";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    /** The root package is published, so it keeps both the endpoints, which are the top, and what they all tell users. */
    private static final Set<Class<?>> VOCABULARY = Set.of(
            SetupException.class,
            OutageException.class,
            RowException.class,
            TooManyRejectsException.class,
            PipelineConstants.class,
            PipelineEvent.class,
            PipelineReader.class);

    /** From the top down. A package may use only those on later lines. */
    private static final List<String> LAYERS = List.of(
            "endpoints dsl",
            "camel.consumer camel.producer",
            "camel.error",
            "camel.observe",
            "camel.outcome",
            "read internal.deadletter",
            "read.changes read.incremental",
            "read.mirror",
            "read.query write",
            "step file",
            "checkpoint",
            "batch storage",
            "transaction",
            "database.connection database.keyed",
            "database.postgresql database.mysql database.sqlserver database.sqlite database.h2 database.generic",
            "database",
            "database.schema options",
            "value",
            "value.time",
            "vocabulary value.error",
            "deadletter",
            "rows",
            "column");

    private static String packageOf(JavaClass type) {
        if (type.getPackageName().equals(ROOT)) {
            String outermost = type.getName().replaceFirst("\\$.*", "");
            return VOCABULARY.stream().anyMatch(word -> word.getName().equals(outermost)) ? "vocabulary" : "endpoints";
        }
        String name = type.getPackageName().substring(ROOT.length() + 1);
        return name.equals("internal.deadletter") ? name : name.replace("internal.", "");
    }

    private static int layerOf(JavaClass type) {
        String name = packageOf(type);
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> List.of(LAYERS.get(layer).split(" ")).contains(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("Package " + name + " is in no layer"));
    }

    /** No package uses another on its own line either, so there is no cycle. */
    @Test
    void importsPointOneWay() {
        Set<String> wrong = new TreeSet<>();
        for (JavaClass type : CLASSES) {
            int layer = layerOf(type);
            for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
                JavaClass used = dependency.getTargetClass().getBaseComponentType();
                if (used.getPackageName().startsWith(ROOT)
                        && !packageOf(used).equals(packageOf(type))
                        && layerOf(used) <= layer) {
                    wrong.add(type.getName() + " uses " + used.getName());
                }
            }
        }
        assertThat(wrong).isEmpty();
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
    void theLowerLayersKnowNoCamelAndRowsKnowNoJdbc() {
        noClasses()
                .that()
                .resideInAnyPackage(ROOT + ".rows", ROOT + ".internal.value..", ROOT + ".internal.database..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.camel..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage(ROOT + ".rows")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql", "javax.sql")
                .check(CLASSES);
    }

    @Test
    void onlyItsOwnSubpackageKnowsADriver() {
        Map.of("postgresql", "org.postgresql..", "mysql", "org.mariadb..", "sqlserver", "com.microsoft..")
                .forEach((dialect, driver) -> noClasses()
                        .that()
                        .resideOutsideOfPackage(ROOT + ".internal.database." + dialect)
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage(driver)
                        .check(CLASSES));
    }
}
