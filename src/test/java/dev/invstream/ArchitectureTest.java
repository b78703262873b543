package dev.invstream;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private static final String API = "dev.invstream.analysis";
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
    forbid("certify", List.of("engine", "pass", "domain", "circuit", "blast", "aig", "sat"));
  }

  @Test
  void theLowerLayersKeepToTheirJobs() {
    forbid("sat", List.of("term", "system"));
    forbid("aig", List.of("term", "system"));
    forbid("schedule", ORDER.subList(0, ORDER.indexOf("schedule")));
  }

  /** The solvers' jars rule out a module, so this is what keeps the other packages private. */
  @Test
  void theApiShowsNoTypeOfAnotherPackage() {
    assertEquals(
        List.of(),
        CLASSES.stream()
            .filter(type -> type.getPackageName().equals(API))
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(
                member ->
                    member.getAllInvolvedRawTypes().stream()
                        .map(type -> type.getPackageName())
                        .anyMatch(name -> name.startsWith("dev.invstream") && !name.equals(API)))
            .map(member -> member.getFullName())
            .toList());
  }

  @Test
  void noPackageIsTooLongToReadInASitting() throws IOException {
    Map<Path, Integer> lines = new HashMap<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        lines.merge(file.getParent(), Files.readAllLines(file).size(), Integer::sum);
      }
    }
    lines.values().removeIf(count -> count <= 2500);
    assertEquals(Map.of(), lines);
  }

  @Test
  void noStaticFieldCanBeReassigned() {
    ArchRuleDefinition.fields().that().areStatic().should().beFinal().check(CLASSES);
  }
}
