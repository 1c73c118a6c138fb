package org.ecotone.cluster;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

/** Spark computes through the public API alone, as the command line does. */
class OneDoorIT {
  @Test
  void itUsesOnlyTheApiAndTheCommandLine() {
    classes()
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideOutsideOfPackage("org.ecotone..")
                .or(
                    JavaClass.Predicates.resideInAnyPackage(
                        "org.ecotone.cluster",
                        "org.ecotone.api",
                        "org.ecotone.cli",
                        "org.ecotone.run",
                        "org.ecotone.output")))
        .check(new ClassFileImporter().importPath("target/classes"));
  }
}
