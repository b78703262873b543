package dev.invstream.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The small files, each made so that a misreading flips its verdict, and our own benchmarks. */
class CasesTest {
  @TempDir Path folder;

  static Stream<Arguments> all() throws IOException {
    List<Arguments> rows =
        new ArrayList<>(Fixtures.rows(Fixtures.BENCHMARKS.resolve("expected.tsv")).toList());
    for (String list : List.of("vmt.tsv", "dialects.tsv", "hardware.tsv")) {
      Fixtures.rows(Fixtures.CASES.resolve(list)).forEach(rows::add);
    }
    return rows.stream();
  }

  static Stream<Arguments> vmt() throws IOException {
    return Fixtures.rows(Fixtures.CASES.resolve("vmt.tsv"));
  }

  /** Files made after faults that users of other checkers reported. */
  static Stream<Arguments> reports() throws IOException {
    return Fixtures.rows(Fixtures.CASES.resolve("reports.tsv"));
  }

  @ParameterizedTest
  @MethodSource("reports")
  void avoidsTheFaultsOfOtherCheckers(Path file, String expected) throws Exception {
    assertVerdicts(file, expected, Fixtures.OPTIONS);
  }

  @ParameterizedTest
  @MethodSource("all")
  void getsItsVerdictsWithValidEvidence(Path file, String expected) throws Exception {
    assertVerdicts(file, expected, Fixtures.OPTIONS);
  }

  @ParameterizedTest
  @MethodSource("vmt")
  void getsThemWithCvc5(Path file, String expected) throws Exception {
    assertVerdicts(file, expected, Fixtures.OPTIONS.solver("cvc5"));
  }

  @ParameterizedTest
  @MethodSource("vmt")
  void getsThemThroughAPipe(Path file, String expected) throws Exception {
    Fixtures.needs("z3");
    assertVerdicts(file, expected, Fixtures.OPTIONS.solver("smtlib:z3 -in"));
  }

  @ParameterizedTest
  @MethodSource("all")
  void keepsThemWhenWrittenAsVmt(Path file, String expected) throws Exception {
    if (!expected.equals("error")) {
      assertVerdicts(
          Files.write(folder.resolve("written"), Model.read(file).convert(Model.Format.VMT)),
          expected,
          Fixtures.OPTIONS);
    } else {
      assertThrows(BadInputException.class, () -> Model.read(file));
    }
  }

  private void assertVerdicts(Path file, String expected, Options options) throws Exception {
    if (expected.equals("error")) {
      String message = assertThrows(BadInputException.class, () -> Model.read(file)).getMessage();
      assertTrue(message.matches("\\Q" + file + "\\E:\\d+:\\d+: .+"), message);
      return;
    }
    Model model = Model.read(file);
    List<Event> events = Fixtures.run(Analysis.check(model, options.evidence(folder)));
    // The lists of cases speak of invariant properties only.
    boolean listsAll = model.properties().size() == expected.split(",").length;
    assertEquals(
        expected,
        Fixtures.verdicts(
            model,
            events.stream()
                .filter(
                    event ->
                        listsAll
                            || (event instanceof Event.Verdict verdict
                                && verdict.kind().equals("invariant")))
                .toList()));
    assertEquals(model.properties().size(), Fixtures.certifyAll(model, folder));
  }
}
