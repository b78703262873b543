package dev.invstream.engine.conjecture;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.certify.StreamCheck;
import dev.invstream.engine.Context;
import dev.invstream.engine.Goals;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.LemmaStore;
import dev.invstream.engine.Problem;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.Unscheduled;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** True conjectures become lemmas, and false ones reachable states. */
class ConjectureProverTest {
  private static final String MODEL =
      """
      (declare-fun x () Int) (declare-fun x2 () Int) (declare-fun y () Int) (declare-fun y2 () Int)
      (define-fun .x () Int (! x :next x2)) (define-fun .y () Int (! y :next y2))
      (define-fun .i () Bool (! (and (= x 0) (= y 0)) :init true))
      (define-fun .t () Bool (! (and (= x2 (+ x 1)) (= y2 (ite (>= x 0) (+ y 1) (- y 1)))) :trans true))
      """;

  @Test
  void onlyTheTrueConjectureIsProved() throws Exception {
    TransitionSystem system = Fixtures.system(MODEL);
    Term holds = Fixtures.term(system, "(>= y 0)");
    Term fails = Fixtures.term(system, "(<= y 2)");
    LemmaStore store = new LemmaStore(news -> {});
    store.conjecture(List.of(fails, holds));
    try (Unscheduled resources = new Unscheduled(system.terms())) {
      new ConjectureProver()
          .run(new Context(Problem.of(system, Optional.empty()), store, Goals.NONE, resources));
      List<Term> lemmas = store.since(0).stream().map(Lemma::formula).toList();
      assertTrue(lemmas.contains(holds), lemmas.toString());
      assertTrue(new StreamCheck(system, resources::newSolver).accept(lemmas, 1).isValid());
    }
    Map<Term, Term> last = store.reached(0).get(store.reached(0).size() - 1);
    assertTrue(new Substitution(system.terms(), last).apply(fails).isFalse());
  }
}
