package io.github.camelpipeline;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final String ROOT = "io.github.camelpipeline";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    @Test
    void importsPointOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("endpoints")
                .definedBy(ROOT, ROOT + ".dsl")
                .layer("work")
                .definedBy(
                        ROOT + ".internal.read",
                        ROOT + ".internal.write",
                        ROOT + ".options",
                        ROOT + ".internal.deadletter",
                        ROOT + ".internal.step",
                        ROOT + ".internal.file",
                        ROOT + ".deadletter")
                .layer("transaction")
                .definedBy(ROOT + ".internal.transaction")
                .layer("database")
                .definedBy(ROOT + ".internal.database..")
                .layer("values")
                .definedBy(ROOT + ".internal.value")
                .layer("rows")
                .definedBy(ROOT + ".rows")
                .whereLayer("endpoints")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("work")
                .mayOnlyBeAccessedByLayers("endpoints")
                .whereLayer("transaction")
                .mayOnlyBeAccessedByLayers("endpoints", "work")
                .whereLayer("database")
                .mayOnlyBeAccessedByLayers("endpoints", "work", "transaction")
                .whereLayer("rows")
                .mayNotAccessAnyLayer()
                .check(CLASSES);
    }

    @Test
    void theLowerLayersKnowNoCamelAndRowsKnowNoJdbc() {
        noClasses()
                .that()
                .resideInAnyPackage(ROOT + ".rows", ROOT + ".internal.value", ROOT + ".internal.database..")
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
