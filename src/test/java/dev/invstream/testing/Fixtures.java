package dev.invstream.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.BadInputException;
import dev.invstream.analysis.Certification;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.domain.elina.Elina;
import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.format.model.Designs;
import dev.invstream.format.smt.TermReader;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** What many tests need: small models, runs of the API, and outside programs. */
public final class Fixtures {
  public static final Path CASES = Path.of("src/test/resources/cases").toAbsolutePath();
  public static final Path BENCHMARKS = Path.of("vmt-benchmarks").toAbsolutePath();
  public static final Options OPTIONS =
      Options.defaults().timeout(Duration.ofSeconds(240)).threads(2).library("builtin");

  private Fixtures() {}

  public static Model model(String text) throws BadInputException {
    return model(text.getBytes(StandardCharsets.UTF_8));
  }

  public static Model model(byte[] bytes) throws BadInputException {
    return Model.read("model", new ByteArrayInputStream(bytes));
  }

  public static TransitionSystem system(String text) throws InputException {
    return Designs.read(Source.of("model", text)).system();
  }

  public static Term term(TransitionSystem system, String text) throws InputException {
    return TermReader.over(system, Source.of("term", text), ignored -> {}).readWhole(Sort.BOOL);
  }

  /**
   * All events of a run. A warning, such as rejected evidence or a failed engine, fails the test.
   */
  public static List<Event> run(Analysis analysis) {
    List<Event> events = new ArrayList<>();
    analysis.run(events::add);
    assertEquals(
        List.of(),
        only(Event.Warning.class, events).stream()
            .filter(warning -> !warning.message().startsWith("the proof is vacuous"))
            .toList());
    return events;
  }

  public static <T> List<T> only(Class<T> kind, List<Event> events) {
    return events.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public static List<Event.Formula> formulas(List<Event> events) {
    return only(Event.Invariants.class, events).stream()
        .flatMap(batch -> batch.formulas().stream())
        .toList();
  }

  /** The verdicts in the order of the model's properties, as in {@code safe,unsafe}. */
  public static String verdicts(Model model, Options options) throws BadInputException {
    return verdicts(model, run(Analysis.check(model, options)));
  }

  public static String verdicts(Model model, List<Event> events) {
    return only(Event.Verdict.class, events).stream()
        .sorted(Comparator.comparing(verdict -> model.properties().indexOf(verdict.property())))
        .map(verdict -> verdict.result().name().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(","));
  }

  /** Checks each certificate and trace in a folder, with the other solver, and counts them. */
  public static int certifyAll(Model model, Path folder) throws Exception {
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> evidence =
          files.filter(file -> file.toString().matches(".*\\.(smt2|json)")).toList();
      for (Path file : evidence) {
        Certification outcome = Certification.of(model, file, OPTIONS);
        assertEquals(Certification.Status.VALID, outcome.status(), file + ": " + outcome.reason());
      }
      return evidence.size();
    }
  }

  /** The file and the expected column of each line of a list. */
  public static Stream<Arguments> rows(Path list) throws IOException {
    return Files.readAllLines(list).stream()
        .skip(1)
        .map(line -> line.split("\t"))
        .map(cells -> Arguments.of(list.resolveSibling(cells[0]), cells[1]));
  }

  /** Skips the test unless the program is on the path. */
  public static void needs(String program) {
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(":"))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, program))),
        program + " is not on the path");
  }

  /** ELINA, or the test is skipped with the reason. */
  public static Elina elina(Consumer<String> statistics) {
    try {
      return Elina.load(statistics);
    } catch (Elina.MissingException e) {
      System.err.println("Skipped: ELINA is missing; see native-libs/README.md");
      return org.junit.jupiter.api.Assumptions.abort(e.getMessage());
    }
  }
}
