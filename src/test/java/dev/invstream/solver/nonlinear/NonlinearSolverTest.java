package dev.invstream.solver.nonlinear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.format.InputException;
import dev.invstream.solver.Answer;
import dev.invstream.solver.ForwardingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our own reasoning about products, with the back end's non-linear engine out of the way. */
class NonlinearSolverTest {
  private final TransitionSystem scope =
      Fixtures.system(
          """
      (declare-fun x () Int) (declare-fun y () Int) (declare-fun z () Int) (declare-fun q () Int)
      (declare-fun r () Real) (declare-fun s () Real) (define-fun i () Bool (! true :init))
      """);
  private final Terms terms = scope.terms();
  private final SolverFactory backend = new Z3();
  private final List<Term> variables =
      Stream.of("x", "y", "z").map(name -> terms.var(name, Sort.INT)).toList();

  NonlinearSolverTest() throws InputException {}

  private Solver withoutEngine() {
    Solver linear = backend.create(terms, 0);
    return new NonlinearSolver(terms, linear, () -> new Undecided(linear), false);
  }

  /** An engine that decides nothing, and leaves its base as it is. */
  private static final class Undecided extends ForwardingSolver {
    Undecided(Solver base) {
      super(base);
    }

    @Override
    public void add(Term formula) {}

    @Override
    public Answer check(List<Term> assumptions, long limitMillis) {
      return Answer.UNKNOWN;
    }

    @Override
    public void close() {}
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(and (= (* 2 x) (* y (+ y 1))) (= z (+ y 1)) (distinct (* 2 (+ x z)) (* z (+ z 1))))",
        "(and (<= y z) (<= z y) (= x (* y y y)) (distinct x (* z z z)))",
        "(and (= (* x y) (* z z)) (= (* x z) (* y y)) (distinct (* y y y) (* z z z)))",
        "(and (distinct (mod y 2) 1) (distinct (* x y) (* 2 x (div y 2))))",
        "(and (= x (+ (* q y) z)) (<= 0 z) (< z y) (distinct z (mod x y)))",
        "(and (<= 0 x) (< x y) (<= (* y y) (* x x)))",
        "(< (* (- x y) (- x y)) (- x y))",
        "(and (< 0 r) (< 0 s) (<= (/ r s) 0))",
        "(= (* x x) 2)"
      })
  void refutes(String text) throws Exception {
    try (Solver solver = withoutEngine()) {
      assertEquals(Answer.UNSAT, solver.check(List.of(Fixtures.term(scope, text))));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(= (* r r) 2)",
        "(and (= y 0) (= (div x y) 5) (= (mod x y) 7))",
        "(exists ((k Int)) (and (= (* k k) x) (< 5 x)))"
      })
  void leavesToTheBackEndWhatItCannotSatisfy(String text) throws Exception {
    Term formula = Fixtures.term(scope, text);
    try (Solver alone = withoutEngine();
        Solver solver = new Nonlinear(backend).createForSearch(terms, 0)) {
      assertEquals(Answer.UNKNOWN, alone.check(List.of(formula)));
      assertEquals(Answer.SAT, solver.check(List.of(formula)));
    }
  }

  @Test
  void agreesWithEnumerationOnRandomFormulasInABox() {
    Map<Answer, Integer> counts = new EnumMap<>(Answer.class);
    try (Solver solver = withoutEngine()) {
      for (Term variable : variables) {
        solver.add(terms.le(terms.integer(-2), variable));
        solver.add(terms.le(variable, terms.integer(2)));
      }
      for (int seed = 0; seed < 50; seed++) {
        Random random = new Random(seed);
        Term formula = terms.and(atom(random), atom(random), terms.or(atom(random), atom(random)));
        Answer answer = solver.check(List.of(formula));
        counts.merge(answer, 1, Integer::sum);
        if (answer == Answer.SAT) {
          assertTrue(holds(formula, each -> solver.value(each).orElseThrow()), "seed " + seed);
        }
        for (int code = 0; answer == Answer.UNSAT && code < 125; code++) {
          List<Integer> values = List.of(code % 5, code / 5 % 5, code / 25);
          assertFalse(
              holds(formula, each -> terms.integer(values.get(variables.indexOf(each)) - 2L)),
              "seed " + seed);
        }
      }
    }
    assertTrue(counts.get(Answer.SAT) > 8 && counts.get(Answer.UNSAT) > 8, counts::toString);
    assertTrue(counts.getOrDefault(Answer.UNKNOWN, 0) < 10, counts::toString);
  }

  private boolean holds(Term formula, UnaryOperator<Term> values) {
    return new Substitution(terms, values).apply(formula).isTrue();
  }

  private Term atom(Random random) {
    Term atom =
        terms.apply(random.nextBoolean() ? Op.EQ : Op.LT, number(random, 2), number(random, 1));
    return random.nextInt(4) == 0 ? terms.not(atom) : atom;
  }

  private Term number(Random random, int depth) {
    if (depth == 0) {
      return random.nextInt(4) == 0
          ? terms.integer(random.nextInt(-2, 4))
          : variables.get(random.nextInt(3));
    }
    Term left = number(random, depth - 1);
    Term right = number(random, random.nextInt(depth));
    Term odd = terms.apply(Op.ADD, right, right, terms.integer(1));
    return switch (random.nextInt(12)) {
      case 0 -> terms.apply(Op.IDIV, left, odd);
      case 1 -> terms.apply(Op.MOD, left, odd);
      case 2 -> terms.ite(terms.lt(left, right), left, odd);
      case 3, 4, 5 -> terms.apply(Op.ADD, left, right);
      default -> terms.apply(Op.MUL, left, right);
    };
  }
}
