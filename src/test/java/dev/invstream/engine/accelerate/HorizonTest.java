package dev.invstream.engine.accelerate;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Rational;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A horizon against evaluating round by round. */
class HorizonTest {
  private static final int ROUNDS = 40;

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "Int ~ (<= (* 2 x) (+ y 9))",
        "Int ~ (or (< x y) (distinct (+ x y) 12))",
        "Int ~ (=> (< (mod x 7) 5) (< (div y (- 3)) x))",
        "Int ~ (< (ite (< x 3) (* x y) (mod x y)) 20)",
        "Int ~ (< (select (store ((as const (Array Int Int)) 1) 0 30) (div y 9)) (+ x 20))",
        "Real ~ (< (to_real (to_int (/ x 7.0))) (/ y (- 2.0)))",
        "(_ BitVec 6) ~ (bvult (bvadd x (bvnot y)) (bvmul y #b000011))",
        "(_ BitVec 6) ~ (bvslt (bvsub x y) (bvneg (bvudiv x #b000101)))",
        "(_ BitVec 6) ~ (bvsle ((_ sign_extend 3) x) (concat ((_ extract 4 2) y) (bvurem x y)))",
        "(_ BitVec 6) ~ (distinct (bvand x y) ((_ int2bv 6) (+ 5 (bv2nat x))))"
      })
  void isNeverTooFarAndSometimesFar(String sort, String text) throws Exception {
    TransitionSystem system =
        Fixtures.system(
            "(declare-fun x () $) (declare-fun y () $) (define-fun p () Bool (! ".replace("$", sort)
                + text
                + " :invar-property 0))");
    Terms terms = system.terms();
    Term property = system.invariants().get(0).formula();
    Random random = new Random(0);
    long farthest = 0;
    for (int trial = 0; trial < 300; trial++) {
      Term formula = trial % 2 == 0 ? property : terms.not(property);
      Map<Term, Term> start = new HashMap<>();
      Map<Term, Term> add = new HashMap<>();
      for (Term variable : system.variables()) {
        start.put(variable, terms.constant(Rational.of(random.nextInt(41) - 20), variable.sort()));
        add.put(variable, terms.constant(Rational.of(random.nextInt(7) - 3), variable.sort()));
      }
      Loop loop = new Loop(List.of(start), add);
      long rounds = new Horizon(terms, formula).rounds(start::get, loop::slope);
      for (int round = 0; round < Math.min(rounds, ROUNDS); round++) {
        Map<Term, Term> values = round == 0 ? start : loop.step(terms, round - 1);
        assertTrue(
            new Substitution(terms, values).apply(formula).isTrue(), formula + " at " + values);
      }
      farthest =
          add.values().stream().anyMatch(amount -> amount.value().signum() != 0)
              ? Math.max(farthest, rounds)
              : farthest;
    }
    assertTrue(farthest > (text.contains("bvand") ? 0 : 4));
  }
}
