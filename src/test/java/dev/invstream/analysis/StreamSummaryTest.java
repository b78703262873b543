package dev.invstream.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.invstream.format.InputException;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The summary of a real run. */
class StreamSummaryTest {
  private static Term conjunction(Model model, List<Event.Formula> formulas) throws InputException {
    String all = formulas.stream().map(Event.Formula::smt).collect(Collectors.joining(" "));
    return Fixtures.term(model.system(), "(and true " + all + ")");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itComesLastAndEqualsTheStreamEvenIfTheRunIsStopped(boolean stopped) throws Exception {
    Model model = Model.read(Fixtures.BENCHMARKS.resolve("two-loops.vmt"));
    Analysis analysis = Analysis.invariants(model, Fixtures.OPTIONS.domains(List.of("interval")));
    List<Event> events = new ArrayList<>();
    analysis.run(
        event -> {
          events.add(event);
          if (stopped && event instanceof Event.Invariants) {
            analysis.stop();
          }
        });
    Event.Summary summary = assertInstanceOf(Event.Summary.class, events.get(events.size() - 2));
    assertFalse(summary.formulas().isEmpty());
    Terms terms = model.system().terms();
    Term same =
        terms.eq(
            conjunction(model, Fixtures.formulas(events)), conjunction(model, summary.formulas()));
    try (Solver solver = new Z3().create(terms, 0)) {
      assertEquals(Answer.UNSAT, solver.check(List.of(terms.not(same))));
    }
    assertThrows(IllegalStateException.class, analysis::report);
  }
}
