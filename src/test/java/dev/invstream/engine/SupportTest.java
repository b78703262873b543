package dev.invstream.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.testing.Fixtures;
import org.junit.jupiter.api.Test;

/** A certificate keeps only what its proof uses. */
class SupportTest {
  @Test
  void idleConjunctsAndAnImpliedPropertyAreDropped() throws Exception {
    TransitionSystem system =
        Fixtures.system(
            """
            (declare-fun x () Int) (declare-fun y () Int) (declare-fun z () Int)
            (define-fun .x () Int (! x :next x1)) (define-fun .y () Int (! y :next y1))
            (define-fun .z () Int (! z :next z1))
            (define-fun i () Bool (! (and (= x 0) (= y 0) (= z 0)) :init true))
            (define-fun t () Bool (! (and (= x1 (+ x 1)) (= y1 (+ y x)) (= z1 (+ z 1))) :trans true))
            """);
    Term invariant = Fixtures.term(system, "(and (<= 0 x) (<= 0 z) (<= 0 y) (<= (- 5) y))");
    try (Solver solver = new Z3().create(system.terms(), 0)) {
      assertEquals(
          Fixtures.term(system, "(and (<= 0 x) (<= 0 y))"),
          Support.of(system, invariant, Fixtures.term(system, "(<= (- 5) y)"), solver));
    }
  }
}
