package dev.invstream.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.solver.Answer;
import dev.invstream.solver.ForwardingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import dev.invstream.testing.Fixtures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Houdini when the solver gives up, and the filter for what is new. */
class InductionTest {
  private static final String PROGRAM =
      """
      (declare-fun pc () Bool) (declare-fun x () Int) (declare-fun y () Int)
      (define-fun p () Bool (! pc :next pc1))
      (define-fun a () Int (! x :next x1)) (define-fun b () Int (! y :next y1))
      (define-fun i () Bool (! (and (not pc) (= x y 0)) :init))
      (define-fun t () Bool (! (and (or pc1 (not pc)) (= x1 (+ x 1)) (= y1 (+ y x))) :trans))
      """;

  private final Z3 z3 = new Z3();

  private static List<Term> formulas(TransitionSystem system, String... texts) throws Exception {
    List<Term> formulas = new ArrayList<>();
    for (String text : texts) {
      formulas.add(Fixtures.term(system, text));
    }
    return formulas;
  }

  @Test
  void aCandidateThatTheSolverCannotDecideCostsOnlyItself() throws Exception {
    TransitionSystem system = Fixtures.system(PROGRAM);
    List<Term> candidates = formulas(system, "(<= 0 x)", "(<= (- 7) x)", "(<= x 5)", "(<= 0 y)");
    Term hard = candidates.get(1);
    Supplier<Solver> solvers =
        () ->
            new ForwardingSolver(z3.create(system.terms(), 0)) {
              @Override
              public Answer check(List<Term> assumptions, long limitMillis) {
                return Walk.anyMatch(assumptions, hard::equals)
                    ? Answer.UNKNOWN
                    : super.check(assumptions, limitMillis);
              }
            };
    try (Induction induction = new Induction(system, system.terms().bool(true), 1, solvers)) {
      assertEquals(
          List.of(candidates.get(0), candidates.get(3)),
          induction.survivors(candidates, () -> 600_000));
    }
  }

  @Test
  void whatFollowsIsDroppedWhicheverLocationsItRestsOn() throws Exception {
    TransitionSystem system = Fixtures.system(PROGRAM);
    List<Term> news =
        formulas(
            system,
            "(=> pc (<= 1 x))",
            "(=> (not pc) (<= 0 x))",
            "(<= x y)",
            "(=> (not pc) (<= 2 y))");
    List<Term> old =
        formulas(system, "(=> pc (<= 0 x))", "(<= 0 x)", "(=> pc (<= 1 y))", "(<= 1 y)");
    List<Term> mixed =
        IntStream.range(0, news.size())
            .boxed()
            .flatMap(i -> Stream.of(news.get(i), old.get(i)))
            .toList();
    try (RedundancyFilter filter = new RedundancyFilter(system, z3.create(system.terms(), 0))) {
      assertEquals(news, filter.admit(mixed));
    }
  }
}
