package dev.invstream.term.eval;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomSystem;
import dev.invstream.testing.Theory;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The evaluator computes what SMT-LIB fixes, and nothing that it leaves open. */
class EvaluatorTest {
  private static final String MODEL =
      """
      (declare-sort U 0) (declare-fun u () U) (declare-fun x () Int) (declare-fun p () Bool)
      (define-fun t () Bool (! (and p (= x 0) (= (as u U) u) (= (select ((as const (Array U Int)) x) u) 0)) :invar-property 0))
      """;

  private static String decide(String formula) throws Exception {
    TransitionSystem system = Fixtures.system(MODEL);
    Terms terms = system.terms();
    Evaluator evaluator = new Evaluator(terms);
    evaluator.interpret(symbol -> symbol.sort().isInt() ? terms.integer(-7) : null);
    String text =
        formula
            .replace("KB", "(as const (Array Bool Int))")
            .replace("KI", "(as const (Array Int Int))")
            .replace("KU", "(as const (Array U Int))")
            .replace("KK", "(as const (Array Bool (Array Bool Int)))");
    return evaluator.decide(Fixtures.term(system, text)).map(String::valueOf).orElse("unknown");
  }

  @ParameterizedTest
  @CsvSource({
    "(and (= (div x 2) (- 4)) (= (div x (- 2)) 4) (= (mod x (- 2)) 1)), true",
    "(= (to_int (/ (to_real x) 2.0)) (- 4)), true",
    "(= (div 1 (+ x 7)) 0), unknown",
    "(or p (< x 0)), true",
    "(and p (> x 0)), false",
    "(=> p (> x 0)), unknown",
    "(=> (< x 0) (> x 0)), false",
    "(= (ite (< x 0) 1 (div 1 0)) 1), true",
    "(= (store (store (KB x) true 1) false 2) (store (KB 1) false 2)), true",
    "(= (store (KB x) true 1) (KB 1)), false",
    "(= (store (KI x) 0 1) (store (KI 1) 1 x)), false",
    "(= (store (store (KI x) 0 1) 0 x) (KI (- 7))), true",
    "(= (store (KK (KB x)) true (KB 1)) (store (KK (store (store (KB 0) true 1) false 1)) false (KB x))), true",
    "(= (store (KK (KB x)) true (KB 1)) (KK (KB 1))), false",
    "(= (KU x) (KU 0)), false",
    "(= (store (KU x) u 0) (KU 0)), unknown",
    "(forall ((v (_ BitVec 3))) (exists ((w (_ BitVec 3))) (= (bvadd v w) #b101))), true",
    "(exists ((w (_ BitVec 3))) (forall ((v (_ BitVec 3))) (bvult v w))), false",
    "(forall ((b Bool) (c Bool)) (or b c p)), unknown",
    "(forall ((i Int)) (< x i)), unknown"
  })
  void decides(String formula, String expected) throws Exception {
    assertEquals(expected, decide(formula));
  }

  @Test
  void aBinderInsideItsOwnCopyKeepsTheOuterValue() {
    Terms terms = new Terms();
    Term bound = terms.bound("b", Sort.BOOL);
    Term shared = terms.and(bound, terms.var("p", Sort.BOOL));
    Term inner = terms.apply(Op.EXISTS, bound, shared);
    Evaluator evaluator = new Evaluator(terms);
    evaluator.interpret(symbol -> terms.bool(true));
    assertEquals(
        Optional.of(true),
        evaluator.decide(terms.apply(Op.FORALL, bound, terms.eq(terms.eq(shared, inner), bound))));
  }

  @Test
  void agreesWithTheFactoryOnRandomFormulas() throws Exception {
    for (int seed = 0; seed < 4; seed++) {
      RandomSystem random = new RandomSystem(seed, seed >= 2, Theory.DIVISION, 1);
      TransitionSystem system = Fixtures.system(random.vmt("invar"));
      Terms terms = system.terms();
      Evaluator evaluator = new Evaluator(terms);
      Random values = new Random(seed);
      for (int i = 0; i < 50; i++) {
        Substitution folding =
            new Substitution(
                terms, symbol -> terms.constant(Rational.of(values.nextInt(4)), symbol.sort()));
        evaluator.interpret(folding::apply);
        for (Term term : Walk.subterms(system.formulas())) {
          if (term.sort().isBool()) {
            assertEquals(Optional.of(folding.apply(term).isTrue()), evaluator.decide(term));
          }
        }
      }
    }
  }
}
