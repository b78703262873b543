package dev.invstream.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.blast.BitSolver;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class FallbackSolverTest {
  private final Terms terms = new Terms();
  private final Term p = terms.var("p", Sort.BOOL);
  private final List<Long> limits = new ArrayList<>();

  private Solver withFirstThatGivesUp() {
    Solver first =
        new ForwardingSolver(new BitSolver.Factory().create(terms, 0)) {
          @Override
          public Answer check(List<Term> assumptions, long limitMillis) {
            limits.add(limitMillis);
            return Answer.UNKNOWN;
          }
        };
    return new FallbackSolver(first, () -> new BitSolver.Factory().create(terms, 0), 600_000);
  }

  @Test
  void theSecondSolverAnswersForTheAssertionsInForce() {
    try (Solver solver = withFirstThatGivesUp()) {
      try (Solver.Scope scope = solver.push()) {
        solver.add(terms.not(p));
        assertEquals(Answer.UNSAT, solver.check(List.of(p)));
        assertEquals(List.of(p), solver.core());
      }
      assertEquals(Answer.SAT, solver.check(List.of(p)));
      assertEquals(Optional.of(terms.bool(true)), solver.value(p));
      assertEquals(List.of(600_000L, 600_000L), limits);
    }
  }

  @Test
  void aShortQueryGoesToTheFirstSolverOnly() {
    try (Solver solver = withFirstThatGivesUp()) {
      assertEquals(Answer.UNKNOWN, solver.check(List.of(p), 100));
    }
  }
}
