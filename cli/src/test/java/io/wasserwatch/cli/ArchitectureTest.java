package io.wasserwatch.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.wasserwatch");
  private static final String DETECT = "io.wasserwatch.detect..";
  private static final String ERROR = "io.wasserwatch.error..";
  private static final String FORMATS = "io.wasserwatch.format..";
  private static final String JOB = "io.wasserwatch.job..";
  private static final String CLI = "io.wasserwatch.cli..";

  @Test
  void coreAndDetectNeedOnlyTheJdkAndCommonsMath() {
    classes()
        .that()
        .resideOutsideOfPackages(FORMATS, JOB, CLI)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..", "io.wasserwatch..", "org.apache.commons.math3..", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void eachModuleUsesOnlyEarlierOnes() {
    List<List<String>> modules =
        List.of(
            List.of(
                "io.wasserwatch",
                "io.wasserwatch.function",
                "io.wasserwatch.embedding",
                "io.wasserwatch.hash",
                "io.wasserwatch.index",
                "io.wasserwatch.sketch"),
            List.of(DETECT),
            List.of(FORMATS, ERROR),
            List.of(JOB),
            List.of(CLI));
    for (int i = 0; i < modules.size() - 1; i++) {
      String[] later = modules.stream().skip(i + 1L).flatMap(List::stream).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAnyPackage(modules.get(i).toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(PRODUCT);
    }
    classes()
        .should()
        .resideInAnyPackage(modules.stream().flatMap(List::stream).toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void coreAndDetectAreHandedTheTime() {
    noClasses()
        .that()
        .resideOutsideOfPackages(FORMATS, JOB, CLI)
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(PRODUCT);
  }

  @Test
  void formatsKnowNothingOfFlinkOrKafka() {
    noClasses()
        .that()
        .resideInAPackage(FORMATS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink..", "org.apache.kafka..")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.wasserwatch.(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.wasserwatch.detect.(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.wasserwatch.format.(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.wasserwatch.job.(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.wasserwatch.cli.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            PRODUCT.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void noPackageIsNamedForNothing() {
    noClasses()
        .should()
        .resideInAnyPackage("..util..", "..common..", "..impl..", "..model..")
        .check(PRODUCT);
  }
}
