package dev.invstream.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.solver.pipe.CommandWords;
import dev.invstream.solver.pipe.Pipe;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Shell;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Solvers that misbehave, played by shell scripts. */
@Timeout(60)
class PipeTest {
  private final Terms terms = new Terms();
  private final List<Term> query = List.of(terms.var("p", Sort.BOOL), terms.var("q", Sort.BOOL));

  /** A solver that acknowledges everything except what the cases of a shell's switch catch. */
  private static Pipe script(String cases) {
    return new Pipe(
        CommandWords.join(
            List.of(
                "sh",
                "-c",
                "while read -r line; do case $line in "
                    + cases
                    + " *) echo success;; esac; done")));
  }

  private Solver fake(String cases) {
    return script(cases).create(terms, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exit", "echo unsupported", "echo '(error \"no\")'"})
  void oneThatDoesNotGiveItsNameCanStillBeUsed(String reaction) {
    assertTrue(
        script("*get-info*) " + reaction + ";;")
            .describe()
            .startsWith("a solver that does not give its name"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"no-such-solver", "true", "echo hello", "'open", ""})
  void oneThatDoesNotStartIsUnavailable(String command) {
    assertTrue(
        assertThrows(SolverUnavailableException.class, () -> new Pipe(command).describe())
            .getMessage()
            .contains("cannot be used"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "*check-sat*) exit;; ~ ended without an answer",
        "*check-sat*) sleep 100;; ~ did not answer in time",
        "*check-sat*) echo '(error \"no (way\")';; ~ no (way",
        "*check-sat*) echo unknown;; ~ answered unknown",
        "*assert*) echo '(error \"bad\")';; *check-sat*) echo unsat;; ~ bad"
      })
  void oneThatDiesHangsOrComplainsGivesUnknown(String cases, String reason) throws Exception {
    Set<ProcessHandle> others = ProcessHandle.current().descendants().collect(Collectors.toSet());
    try (Solver solver = fake(cases)) {
      solver.add(query.get(0));
      assertEquals(Answer.UNKNOWN, solver.check(query, 300));
      assertTrue(solver.reasonUnknown().contains(reason), solver.reasonUnknown());
    }
    Shell.await(
        "the children to end",
        () -> ProcessHandle.current().descendants().allMatch(others::contains));
  }

  @Test
  void withoutUnsatCoresTheCoreIsEverything() {
    try (Solver solver =
        fake("*unsat-assumptions*) echo unsupported;; *check-sat*) echo unsat;;")) {
      assertEquals(Answer.UNSAT, solver.check(query));
      assertEquals(query, solver.core());
    }
  }

  @Test
  void wordsSurviveJoiningAndSplitting() {
    List<String> words = List.of("a b", "it's", "\"", "$HOME", "\\", "");
    assertEquals(words, CommandWords.split(CommandWords.join(words)));
  }
}
