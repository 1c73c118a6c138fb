package org.ecotone.run;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The command line and the prompt compute through the public API alone. */
class OneDoorTest {
  private static final String[] OWN = {
    "org.ecotone.cli", "org.ecotone.prompt", "org.ecotone.run", "org.ecotone.output"
  };
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(OWN);

  @Test
  void theyUseOnlyTheApiAndTheSyntax() {
    classes()
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideOutsideOfPackage("org.ecotone..")
                .or(JavaClass.Predicates.resideInAnyPackage(OWN))
                .or(
                    JavaClass.Predicates.resideInAnyPackage(
                        "org.ecotone.api", "org.ecotone.syntax")))
        .check(CLASSES);
  }

  @Test
  void theirPackagesFormNoCycle() {
    slices().matching("org.ecotone.(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
