package dev.invstream.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.format.InputException;
import dev.invstream.portfolio.Solvers;
import dev.invstream.solver.remote.Remote;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.Shell;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every back end must do. */
@Timeout(120)
class SolverContractTest {
  private static final String CVC5_PIPE = "smtlib:cvc5 --incremental";
  private static final String CHILD = "z3 in a child";
  static final String FACTORING =
      "(and (bvult (_ bv1 64) a) (bvult a b) (bvult b (_ bv4294967296 64)) (= (bvmul a b) (_ bv9223372036854775783 64)))";

  private final TransitionSystem scope =
      Fixtures.system(
          """
      (declare-sort U 0) (declare-fun u () U) (declare-fun f (U) Int) (declare-fun |.odd name| () Int) (declare-fun r () Real)
      (declare-fun p () Bool) (declare-fun q () Bool) (declare-fun v () (_ BitVec 8)) (declare-fun w () (_ BitVec 8))
      (declare-fun m () (Array (_ BitVec 2) (_ BitVec 8))) (declare-fun a () (_ BitVec 64)) (declare-fun b () (_ BitVec 64))
      (declare-fun big () (Array (_ BitVec 64) (_ BitVec 8))) (declare-fun s () Real) (declare-fun t () Real)
      (declare-fun other () U) (declare-fun set () (Array U Bool)) (declare-fun n () Int)
      (define-fun i () Bool (! (= (f u) 0) :init))
      """);

  /** For every back end. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(strings = {"z3", "cvc5", "bit", "smtlib:z3 -in", CVC5_PIPE, CHILD})
  @interface All {}

  /** For those that have arithmetic. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(strings = {"z3", "cvc5", "smtlib:z3 -in", CVC5_PIPE, CHILD})
  @interface Smt {}

  /** For those that decide non-linear real arithmetic and quantified arrays. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(strings = {"z3", "smtlib:z3 -in", CHILD})
  @interface AnyZ3 {}

  SolverContractTest() throws InputException {}

  private Solver open(String name) {
    if (name.startsWith("smtlib:")) {
      Fixtures.needs(name.split("[: ]")[1]);
    }
    return (name.equals(CHILD) ? new Remote(new Z3()) : Solvers.named(name))
        .create(scope.terms(), 0);
  }

  private Answer answer(String name, String text) throws InputException {
    try (Solver solver = open(name)) {
      solver.add(formula(text));
      return solver.check(List.of());
    }
  }

  private Term formula(String text) throws InputException {
    return Fixtures.term(scope, text);
  }

  private String value(Solver solver, String name) {
    return solver
        .value(
            scope.inputs().stream()
                .filter(input -> input.name().equals(name))
                .findFirst()
                .orElseThrow())
        .map(Term::toString)
        .orElse("none");
  }

  @All
  void assumptionsLastOneCheckAndScopesUntilClosed(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("(bvult v #x05)"));
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("(= v #x07)"))));
      try (Solver.Scope scoped = solver.push()) {
        solver.add(formula("(= w v)"));
        assertEquals(Answer.UNSAT, solver.check(List.of(formula("(= w #x09)"))));
      }
      assertEquals(Answer.SAT, solver.check(List.of(formula("(= w #x09)"))));
      assertEquals("(_ bv9 8)", value(solver, "w"));
    }
  }

  @All
  void theCoreIsASubsetThatSuffices(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("(=> p (= v #x01))"));
      List<Term> assumed = List.of(formula("(not q)"), formula("p"), formula("(= v #x02)"));
      assertEquals(Answer.UNSAT, solver.check(assumed));
      List<Term> core = solver.core();
      assertTrue(assumed.containsAll(core));
      assertEquals(Answer.UNSAT, solver.check(core));
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("false"))));
      assertEquals(List.of(formula("false")), solver.core());
    }
  }

  @All
  void theModelIsTotalAndHasArrays(String name) throws Exception {
    try (Solver solver = open(name)) {
      Term cells = formula("(and (= (select m #b01) #x2a) (= (select m #b10) #x07))");
      solver.add(cells);
      assertEquals(Answer.SAT, solver.check(List.of()));
      assertTrue(
          new Substitution(scope.terms(), variable -> solver.value(variable).orElseThrow())
              .apply(cells)
              .isTrue());
      assertEquals(
          value(solver, "q"),
          solver.value(formula("(or q (bvult w #x00))")).orElseThrow().toString());
    }
  }

  @All
  void aLargeMemoryRemembersWritesAndEarlierReads(String name) throws Exception {
    try (Solver solver = open(name)) {
      Term reads =
          formula(
              "(and (= (select big a) #x01) (= (select (ite p (store big a #x03) big) b) #x02))");
      assertEquals(Answer.UNSAT, solver.check(List.of(reads, formula("(= a b)"))));
      assertEquals(Answer.SAT, solver.check(List.of(reads)));
      assertTrue(
          new Substitution(scope.terms(), variable -> solver.value(variable).orElseThrow())
              .apply(reads)
              .isTrue());
    }
  }

  @Smt
  void numbersAreExact(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("(and (= (+ |.odd name| 36893488147419103232) 0) (= (* 3 r) (- 1)))"));
      assertEquals(Answer.SAT, solver.check(List.of()));
      assertEquals("(- 36893488147419103232)", value(solver, ".odd name"));
      assertEquals("(- (/ 1.0 3.0))", value(solver, "r"));
    }
  }

  @Smt
  void productsAndDivisionsKeepTheirMeaningInModelsCoresAndScopes(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("(= (* |.odd name| (f u)) 6)"));
      try (Solver.Scope scoped = solver.push()) {
        solver.add(formula("(= (div 7 (f u)) 3)"));
        assertEquals(Answer.SAT, solver.check(List.of()));
        assertEquals("3", value(solver, ".odd name"));
        assertTrue(solver.value(formula("(= (* |.odd name| |.odd name|) 9)")).get().isTrue());
      }
      Term negative = formula("(< (* r r) 0)");
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("p"), negative)));
      assertTrue(solver.core().contains(negative));
      assertEquals(Answer.SAT, solver.check(List.of(formula("(= (f u) 6)"))));
      assertEquals("1", value(solver, ".odd name"));
    }
  }

  @Smt
  void functionsAndQuantifiersAreUnderstood(String name) throws Exception {
    try (Solver solver = open(name)) {
      assertEquals(Answer.SAT, solver.check(List.of(formula("(< (f u) 0)"))));
      assertEquals("none", value(solver, "u"));
      solver.add(formula("(forall ((x U)) (> (f x) 0))"));
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("(< (f u) 0)"))));
    }
  }

  @Smt
  void functionsAndElementsAreReadThroughApplicationsAndEqualities(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("(and (= (f u) 1) (= (f other) 2) (select set u))"));
      assertEquals(Answer.SAT, solver.check(List.of()));
      Term facts = formula("(and (distinct u other) (< (f u) (f other)) (select set u))");
      assertTrue(solver.value(facts).orElseThrow().isTrue());
    }
  }

  @AnyZ3
  void aDeclaredIndexSortMayHaveOneElement(String name) throws Exception {
    String covered =
        "(= (store ((as const (Array U Bool)) false) u true) ((as const (Array U Bool)) true))";
    try (Solver solver = open(name)) {
      for (int again = 0; again < 2; again++) {
        try (Solver.Scope scoped = solver.push()) {
          solver.add(formula(covered));
          assertEquals(Answer.SAT, solver.check(List.of()));
          assertEquals(Answer.UNSAT, solver.check(List.of(formula("(distinct u other)"))));
        }
      }
    }
    String bound = "(exists ((x Bool)) (and x " + covered.replace(" true)", " x)") + "))";
    assertEquals(Answer.SAT, answer(name, bound));
    assertEquals(Answer.UNSAT, answer(name, "(and (distinct u other) " + bound + ")"));
    String nested =
        """
        (= (select (ite p ((as const (Array Int (Array U Bool))) (store ((as const (Array U Bool)) false) u true))
             (store ((as const (Array Int (Array U Bool))) set) n (store ((as const (Array U Bool)) false) u true))) n)
           ((as const (Array U Bool)) true))
        """;
    assertEquals(Answer.SAT, answer(name, nested));
  }

  @AnyZ3
  void oneStoreEachDoesNotJoinDifferentConstantArrays(String name) throws Exception {
    for (int bits : List.of(2, 4, 9, 13, 14, 64)) {
      String joined =
          """
          (= (store ((as const (Array (_ BitVec %1$d) Int)) %2$s) ((_ extract %3$d 0) a) 1)
             (store ((as const (Array (_ BitVec %1$d) Int)) 1) ((_ extract %3$d 0) b) %2$s))
          """;
      assertEquals(Answer.UNSAT, answer(name, joined.formatted(bits, "0", bits - 1)));
      String bound =
          "(exists ((x Int)) (and (< x 1) " + joined.formatted(bits, "x", bits - 1) + "))";
      assertEquals(Answer.UNSAT, answer(name, bound));
    }
  }

  /** The oracle is the SAT back end, which spells a small array cell by cell. */
  @ParameterizedTest
  @ValueSource(strings = {"z3", "cvc5"})
  void randomSmallArraysAgreeWithTheirCells(String name) throws Exception {
    Random random = new Random(0);
    for (int round = 0; round < 60; round++) {
      int fills = 1 + round % 3;
      Term claim =
          formula(
              "(and (= m %s) (%s m %s))"
                  .formatted(
                      randomArray(random, fills),
                      round % 4 == 0 ? "distinct" : "=",
                      randomArray(random, fills)));
      try (Solver solver = open(name);
          Solver cells = open("bit")) {
        Answer answer = solver.check(List.of(claim));
        assertEquals(cells.check(List.of(claim)), answer, claim.toString());
        if (answer == Answer.SAT) {
          Substitution model = new Substitution(scope.terms(), x -> solver.value(x).orElseThrow());
          assertTrue(model.apply(claim).isTrue(), claim.toString());
        }
      }
    }
  }

  private static String randomArray(Random random, int fills) {
    List<String> elements = List.of("#x00", "#x01", "v", "w");
    String array =
        "((as const (Array (_ BitVec 2) (_ BitVec 8))) "
            + elements.get(random.nextInt(fills))
            + ")";
    for (int stores = random.nextInt(4); stores > 0; stores--) {
      int low = random.nextInt(8) * 2;
      array =
          "(store %s ((_ extract %d %d) a) %s)"
              .formatted(array, low + 1, low, elements.get(random.nextInt(4)));
    }
    return array;
  }

  @Smt
  void aQueryThatMakesTheSolverThrowIsAtWorstUnknown(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("p"));
      try (Solver.Scope scoped = solver.push()) {
        solver.add(
            formula(
                "(= (store ((as const (Array Int Int)) 0) n 1) ((as const (Array Int Int)) 1))"));
        Answer answer = solver.check(List.of());
        assertTrue(answer == Answer.UNSAT || !solver.reasonUnknown().isBlank());
        assertNotEquals(Answer.SAT, answer);
      }
      assertEquals(Answer.SAT, solver.check(List.of()));
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("(not p)"))));
    }
  }

  @Smt
  void wholeNumbersAmongTheRealsAreDecided(String name) throws Exception {
    assertEquals(Answer.SAT, answer(name, "(and (= r 0.25) (not (is_int (to_real (* 2 r)))))"));
    for (String step :
        List.of(
            "(is_int r) (= s (+ r 1)) (not (is_int s))",
            "(is_int (* 1000 r)) (= s (+ r 0.001)) (not (is_int (* 1000 s)))",
            "(is_int r) (= s (ite p (+ r 7) (* 2 r))) (not (is_int s))",
            "(is_int r) (is_int t) (or (= s (+ r t)) (= s (- r n))) (not (is_int s))")) {
      assertEquals(Answer.UNSAT, answer(name, "(and " + step + ")"), step);
    }
  }

  @AnyZ3
  void irrationalNumbersAreGivenAndTaken(String name) throws Exception {
    String root = "(root-obj (+ (^ x 2) (- 2)) 1)";
    try (Solver solver = open(name)) {
      solver.add(formula("(and (= (* r r) 2) (< r 0))"));
      assertEquals(Answer.SAT, solver.check(List.of()));
      assertEquals(root, value(solver, "r"));
    }
    assertEquals(Answer.UNSAT, answer(name, "(and (= r " + root + ") (> r (- 1.4142)))"));
    assertEquals(Answer.SAT, answer(name, "(and (= r " + root + ") (> r (- 1.4143)))"));
  }

  @All
  void runningOutOfTimeIsUnknownAndDoesNoHarm(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("p"));
      Term factoring = formula(FACTORING);
      try (Solver.Scope scoped = solver.push()) {
        assertEquals(Answer.UNKNOWN, solver.check(List.of(factoring), 100));
        assertFalse(solver.reasonUnknown().isBlank());
      }
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("(not p)"))));
    }
  }

  @AnyZ3
  void aSolverThatIsRebuiltAfterATimeoutKeepsItsScopes(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("(forall ((x U)) (> (f x) 0))"));
      try (Solver.Scope scoped = solver.push()) {
        solver.add(formula("p"));
        assertEquals(Answer.UNKNOWN, solver.check(List.of(formula(FACTORING)), 1));
        assertEquals(Answer.UNSAT, solver.check(List.of(formula("(not p)"))));
      }
      assertEquals(Answer.SAT, solver.check(List.of(formula("(not p)"))));
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("(< (f u) 0)"))));
    }
  }

  @All
  void anInterruptBetweenChecksLosesNoAssertion(String name) throws Exception {
    Solver solver = open(name);
    solver.add(formula("p"));
    assertEquals(Answer.SAT, solver.check(List.of()));
    solver.interrupt();
    solver.add(formula("(not p)"));
    assertEquals(Answer.UNSAT, solver.check(List.of()));
    solver.close();
    solver.interrupt();
  }

  @All
  void threadsDoNotDisturbEachOther(String name) throws Exception {
    open(name).close();
    Terms terms = scope.terms();
    Term v = terms.var("v", new Sort.BitVec(8));
    assertTrue(
        IntStream.range(0, 4)
            .parallel()
            .allMatch(
                thread -> {
                  try (Solver solver = open(name)) {
                    return IntStream.range(0, 100)
                        .mapToObj(i -> terms.word(BigInteger.valueOf(i + thread), 8))
                        .allMatch(
                            word ->
                                solver.check(List.of(terms.eq(v, word))) == Answer.SAT
                                    && solver.value(v).orElseThrow() == word);
                  }
                }));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cvc5", "bit"})
  void aRefusedFormulaMakesAnswersUnknownWhileItIsInForce(String name) throws Exception {
    try (Solver solver = open(name)) {
      try (Solver.Scope scoped = solver.push()) {
        solver.add(formula("(= (select (lambda ((x Int)) (+ x 1)) 1) 3)"));
        assertEquals(Answer.UNKNOWN, solver.check(List.of()));
      }
      assertEquals(Answer.SAT, solver.check(List.of()));
    }
  }

  @All
  void dumpedQueriesReplayToTheSameAnswers(String name, @TempDir Path folder) throws Exception {
    Fixtures.needs("z3");
    Path file = folder.resolve("queries.smt2");
    try (Solver solver = new DumpingSolver(open(name), file)) {
      solver.add(formula("(or p q)"));
      try (Solver.Scope scoped = solver.push()) {
        solver.add(formula("(and (not p) (= v #x01))"));
        solver.check(List.of(formula("(not q)")));
      }
      solver.check(List.of(formula("(= v #x02)")));
    }
    assertEquals("unsat\nsat\n", Shell.of(Shell.builder("z3", file)).out());
  }
}
