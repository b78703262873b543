package dev.invstream.solver.instances;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Instances and witnesses never turn a satisfiable query into an unsatisfiable one. */
class InstantiatingSolverTest {
  private static final String MODEL =
      """
      (declare-fun a () (Array Int Int)) (define-fun .a () (Array Int Int) (! a :next a1))
      (declare-fun i () Int) (define-fun .i () Int (! i :next i1))
      (define-fun t () Bool (! (and (= a1 a) (= i1 i)) :trans true))
      """;

  /** P says that no cell is negative, and N that none is positive. */
  private static Term formula(TransitionSystem system, String text) throws Exception {
    return Fixtures.term(
        system,
        text.replace("P", "(forall ((x Int)) (>= (select a x) 0))")
            .replace("N", "(forall ((x Int)) (<= (select a x) 0))"));
  }

  @ParameterizedTest
  @CsvSource({
    "P, (< (select a i) 0), UNSAT, UNSAT",
    "(and P N), (not (forall ((y Int)) (= (select a y) 0))), UNSAT, UNSAT",
    "(not P), (not N), SAT, SAT",
    "true, (not (or P N)), SAT, SAT",
    "(= (select a i) 0), (not (and P N)), SAT, SAT",
    "(= P (> i 0)), (and (= i 0) (= (select a i) 1)), SAT, SAT",
    "(=> (> i 0) P), (and (> i 0) (< (select a 3) 0)), UNSAT, UNSAT",
    "(forall ((x Int)) (< x i)), true, UNSAT, SAT"
  })
  void answers(String added, String assumed, Answer exact, Answer approximate) throws Exception {
    TransitionSystem system = Fixtures.system(MODEL);
    Terms terms = system.terms();
    for (boolean isExact : List.of(true, false)) {
      Solver z3 = new Z3().create(terms, 0);
      try (Solver solver =
          isExact
              ? InstantiatingSolver.exact(terms, z3)
              : InstantiatingSolver.approximate(terms, z3)) {
        try (Solver.Scope scope = solver.push()) {
          solver.add(formula(system, added));
          assertEquals(
              isExact ? exact : approximate, solver.check(List.of(formula(system, assumed))));
        }
        assertEquals(Answer.SAT, solver.check(List.of(formula(system, assumed))));
      }
    }
  }
}
