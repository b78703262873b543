package dev.invstream.certify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.blast.BitSolver;
import dev.invstream.solver.Answer;
import dev.invstream.solver.ForwardingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A wide conjunction is given to the solver piece by piece, with the answers of the whole. */
class SlicingSolverTest {
  private final Terms terms = new Terms();
  private final List<Term> given = new ArrayList<>();

  private Term bit(int index) {
    return terms.var("b" + index, Sort.BOOL);
  }

  /** Each bit implies the next. */
  private Solver chain(Term... more) {
    Solver solver =
        new SlicingSolver(
            new ForwardingSolver(new BitSolver(terms)) {
              @Override
              public void add(Term formula) {
                given.add(formula);
                super.add(formula);
              }
            });
    List<Term> links =
        IntStream.range(0, SlicingSolver.WIDE)
            .mapToObj(i -> terms.implies(bit(i), bit(i + 1)))
            .toList();
    solver.add(terms.and(terms.and(links), terms.and(more)));
    return solver;
  }

  @Test
  void aLocalQuerySeesFewConjunctsAndTheyOutlastItsScope() {
    try (Solver solver = chain()) {
      List<Term> query = List.of(bit(10), terms.not(bit(20)));
      try (Solver.Scope scope = solver.push()) {
        assertEquals(Answer.UNSAT, solver.check(query));
      }
      assertEquals(Answer.UNSAT, solver.check(query));
      assertTrue(given.size() < 200, given.size() + " conjuncts");
    }
  }

  @Test
  void satIsAnsweredOnlyWithAllConjuncts() {
    try (Solver solver = chain()) {
      assertEquals(Answer.SAT, solver.check(List.of(bit(0))));
      assertEquals(Optional.of(terms.bool(true)), solver.value(bit(SlicingSolver.WIDE)));
    }
  }

  @Test
  void aContradictionFarFromTheQueryIsFound() {
    try (Solver solver = chain(bit(0), terms.not(bit(1)))) {
      assertEquals(Answer.UNSAT, solver.check(List.of(terms.var("other", Sort.BOOL))));
    }
  }
}
