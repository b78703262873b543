package dev.invstream.solver;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.solver.z3.Spacer;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.HornClauses;
import dev.invstream.system.TransitionSystem;
import dev.invstream.testing.Fixtures;
import org.junit.jupiter.api.Test;

/** Z3's Horn engine runs in our process, so stopping it must never end that. */
class SpacerTest {
  /** Two threads add two numbers to each other. Spacer needs far longer than it is given here. */
  private static final String SUMS =
"""
(declare-fun a () Int)(declare-fun a1 () Int)(define-fun sa () Int (! a :next a1))
(declare-fun b () Int)(declare-fun b1 () Int)(define-fun sb () Int (! b :next b1))
(declare-fun i () Int)(declare-fun i1 () Int)(define-fun si () Int (! i :next i1))
(declare-fun j () Int)(declare-fun j1 () Int)(define-fun sj () Int (! j :next j1))
(define-fun init () Bool (! (and (= a 1) (= b 1) (= i 0) (= j 0)) :init true))
(define-fun trans () Bool (! (or
  (and (< i 20) (= a1 (+ a b)) (= b1 b) (= i1 (+ i 1)) (= j1 j))
  (and (< j 20) (= a1 a) (= b1 (+ a b)) (= i1 i) (= j1 (+ j 1)))) :trans true))
(define-fun p () Bool (! (<= (+ a b) 1000000000) :invar-property 0))
""";

  @Test
  void itSurvivesBeingInterruptedAtAnyMoment() throws Exception {
    TransitionSystem system = Fixtures.system(SUMS);
    HornClauses horn = new HornClauses(system, system.invariants().get(0).formula());
    Z3 z3 = new Z3();
    for (int seed = 0; seed < 100; seed++) {
      try (Spacer spacer = z3.spacer(system.terms())) {
        assertTrue(
            assertInstanceOf(Spacer.Undecided.class, spacer.solve(horn, seed, 40 + seed))
                .timedOut());
      }
    }
  }
}
