package org.sparkcredibility;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "org.sparkcredibility";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void theoryStandsOnJavaAndCommonsMathAlone() {
    classes()
        .that()
        .resideInAPackage(ROOT + ".theory..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            ROOT + ".theory..", "java..", "org.apache.commons.math3..", "org.jspecify..", "")
        .check(CLASSES);
  }

  @Test
  void dependenciesPointTowardTheory() {
    List<String> layers =
        List.of(
            "theory",
            "history",
            "text",
            "method",
            "storage",
            "portfolio",
            "source",
            "engine",
            "report",
            "result",
            "cli",
            "python");
    for (int i = 0; i + 1 < layers.size(); i++) {
      String[] above =
          layers.stream().skip(i + 1L).map(name -> ROOT + "." + name + "..").toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(ROOT + "." + layers.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(CLASSES);
    }
  }

  @Test
  void methodsKnowNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(ROOT + ".method..", ROOT + ".text..", ROOT + ".history..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..")
        .check(CLASSES);
  }

  @Test
  void oneClassReadsSparksInternalRows() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(SparkRows|ParquetTypes)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark.sql.execution..", "org.apache.spark.unsafe..")
        .orShould()
        .dependOnClassesThat()
        .haveSimpleName("InternalRow")
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandLineKnowsJobFilesAndExits() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("com.typesafe..", "picocli..")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(CLASSES);
  }

  @Test
  void theApiShowsNoInternalType() {
    List<String> shown =
        CLASSES.stream()
            .filter(type -> type.getPackageName().equals(ROOT))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream())
            .map(JavaClass::getPackageName)
            .toList();
    assertThat(shown)
        .contains(ROOT)
        .noneMatch(name -> name.startsWith(ROOT + ".") || name.startsWith("scala"));
  }

  @Test
  void everyOtherPackageSaysThatItIsInternal() {
    CLASSES.stream()
        .map(JavaClass::getPackageName)
        .distinct()
        .filter(name -> !name.equals(ROOT))
        .forEach(
            name ->
                assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                    .content()
                    .containsIgnoringCase("internal"));
  }
}
