package io.github.camelpipeline.routes;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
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
                .definedBy(
                        INTERNAL, INTERNAL + ".arguments", INTERNAL + ".flow", INTERNAL + ".tables", ROOT + ".monitor")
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
}
