package dev.invstream.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.format.InputException;
import dev.invstream.portfolio.Solvers;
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
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every back end must do. */
@Timeout(120)
class SolverContractTest {
  private static final String CVC5_PIPE = "smtlib:cvc5 --incremental";

  private final TransitionSystem scope =
      Fixtures.system(
          """
      (declare-sort U 0) (declare-fun u () U) (declare-fun f (U) Int) (declare-fun |.odd name| () Int) (declare-fun r () Real)
      (declare-fun p () Bool) (declare-fun q () Bool) (declare-fun v () (_ BitVec 8)) (declare-fun w () (_ BitVec 8))
      (declare-fun m () (Array (_ BitVec 2) (_ BitVec 8))) (declare-fun a () (_ BitVec 64)) (declare-fun b () (_ BitVec 64))
      (declare-fun big () (Array (_ BitVec 64) (_ BitVec 8)))
      (define-fun i () Bool (! (= (f u) 0) :init))
      """);

  /** For every back end. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(strings = {"z3", "cvc5", "bit", "smtlib:z3 -in", CVC5_PIPE})
  @interface All {}

  /** For those that have arithmetic. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(strings = {"z3", "cvc5", "smtlib:z3 -in", CVC5_PIPE})
  @interface Smt {}

  SolverContractTest() throws InputException {}

  private Solver open(String name) {
    if (name.startsWith("smtlib:")) {
      Fixtures.needs(name.split("[: ]")[1]);
    }
    return Solvers.named(name).create(scope.terms(), 0);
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
  void functionsAndQuantifiersAreUnderstood(String name) throws Exception {
    try (Solver solver = open(name)) {
      assertEquals(Answer.SAT, solver.check(List.of(formula("(< (f u) 0)"))));
      assertEquals("none", value(solver, "u"));
      solver.add(formula("(forall ((x U)) (> (f x) 0))"));
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("(< (f u) 0)"))));
    }
  }

  @All
  void runningOutOfTimeIsUnknownAndDoesNoHarm(String name) throws Exception {
    try (Solver solver = open(name)) {
      solver.add(formula("p"));
      Term factoring =
          formula(
              "(and (bvult (_ bv1 64) a) (bvult a b) (bvult b (_ bv4294967296 64)) (= (bvmul a b) (_ bv9223372036854775783 64)))");
      try (Solver.Scope scoped = solver.push()) {
        assertEquals(Answer.UNKNOWN, solver.check(List.of(factoring), 100));
        assertFalse(solver.reasonUnknown().isBlank());
      }
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("(not p)"))));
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
