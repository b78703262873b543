package dev.invstream;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Imports point only up the list of packages. */
class ArchitectureTest {
  private static final List<String> ORDER =
      List.of(
          "term",
          "system",
          "format",
          "solver",
          "domain",
          "sat",
          "aig",
          "blast",
          "circuit",
          "pass",
          "schedule",
          "engine",
          "certify",
          "summary",
          "portfolio",
          "analysis",
          "compare",
          "report",
          "cli");
  private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

  private static void forbid(String from, List<String> targets) {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAPackage("dev.invstream." + from + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            targets.stream().map(name -> "dev.invstream." + name + "..").toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void everyPackageHasItsPlaceInTheOrder() {
    assertEquals(
        Set.copyOf(ORDER),
        CLASSES.stream()
            .map(type -> type.getPackageName())
            .filter(name -> name.startsWith("dev.invstream."))
            .map(name -> name.split("\\.")[2])
            .collect(Collectors.toSet()));
    IntStream.range(1, ORDER.size())
        .forEach(i -> forbid(ORDER.get(i - 1), ORDER.subList(i, ORDER.size())));
  }

  @Test
  void domainsKnowNoSolver() {
    forbid("domain", List.of("solver"));
  }

  @Test
  void theCheckerSharesNothingWithWhatItChecks() {
    forbid("certify", List.of("engine", "pass", "domain", "circuit"));
  }

  @Test
  void noStaticFieldCanBeReassigned() {
    ArchRuleDefinition.fields().that().areStatic().should().beFinal().check(CLASSES);
  }
}
