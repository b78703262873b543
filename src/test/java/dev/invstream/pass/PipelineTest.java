package dev.invstream.pass;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.format.InputException;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import dev.invstream.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the passes remove. That they keep verdicts and lift evidence is the contract's to show. */
class PipelineTest {
  private static Reduction reduce(String text) throws InputException {
    TransitionSystem system = Fixtures.system(text);
    return Pipeline.forProperties()
        .apply(system, () -> new Z3().create(system.terms(), 0), () -> {});
  }

  private static String state(String names, String sort) {
    return Arrays.stream(names.split(" "))
        .map(
            name ->
                "(declare-fun "
                    + name
                    + " () "
                    + sort
                    + ")(define-fun ."
                    + name
                    + " () "
                    + sort
                    + " (! "
                    + name
                    + " :next "
                    + name
                    + "1))")
        .collect(Collectors.joining());
  }

  @Test
  void constantsDefinedInputsAndUnreadStateGo() throws Exception {
    Reduction reduction =
        reduce(
            state("x step unread wire", "Int")
                + """
        (declare-fun sum () Int) (define-fun i () Bool (! (and (= x 0) (= step 2)) :init))
        (define-fun t () Bool (! (and (= step1 step) (= sum (+ x step)) (= wire1 sum) (= x1 wire1) (= unread1 (* unread x))) :trans))
        (define-fun p () Bool (! (>= x 0) :invar-property 0))
        """);
    assertEquals("[x]", reduction.system().variables().toString());
    assertEquals("(= x1 (+ x 2))", reduction.system().trans().toString());
    assertEquals("(= step 2)", reduction.lift(reduction.system().terms().bool(true)).toString());
  }

  @Test
  void aStraightLineBecomesOneStepWithoutItsDeadData() throws Exception {
    Reduction reduction =
        reduce(
            state("a b", "Bool")
                + state("x t", "Int")
                + """
        (define-fun i () Bool (! (and (not a) (not b) (= x 0)) :init))
        (define-fun r () Bool (! (or (and (not a) (not b) a1 (not b1) (= t1 (+ x 1)) (= x1 x))
          (and a (not b) (not a1) b1 (= x1 (+ t 1)) (= t1 t)) (and (not a) b (not a1) (not b1) (= x1 x) (= t1 t))) :trans))
        (define-fun p () Bool (! (or a b (>= x 0)) :invar-property 0))
        """);
    assertEquals("[a, b, x]", reduction.system().variables().toString());
    assertEquals(3, reduction.stride());
    assertEquals(1, reduction.controlFlow().orElseThrow().live().size());
  }

  @Test
  void aSystemWithARigidFunctionIsReducedToo() throws Exception {
    Reduction reduction =
        reduce(
            state("x y", "Int")
                + """
        (declare-fun f (Int) Int) (define-fun t () Bool (! (and (= x1 (f x)) (= y1 (f y))) :trans))
        (define-fun p () Bool (! (= (f x) 0) :invar-property 0))
        """);
    assertEquals("[x]", reduction.system().variables().toString());
  }

  private static Reduction stream(TransitionSystem system) {
    return Pipeline.forStream().apply(system, () -> new Z3().create(system.terms(), 0), () -> {});
  }

  @Test
  void theStreamKeepsUnreadStateAndGetsConstantsAndDefinitions() throws Exception {
    TransitionSystem system =
        Fixtures.system(
            state("x twice step", "Int")
                + """
        (define-fun i () Bool (! (and (= x 0) (= twice (* 2 x)) (= step 2)) :init))
        (define-fun t () Bool (! (and (= x1 (+ x step)) (= twice1 (* 2 x1)) (= step1 step)) :trans))
        """);
    Reduction reduction = stream(system);
    assertEquals("[x, twice]", reduction.system().current().toString());
    assertEquals(
        Fixtures.term(system, "(and (= twice (* 2 x)) (= step 2))"),
        reduction.lift(system.terms().bool(true)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        (or (and (= pc 0) (= pc1 1) (= x1 0)) (and (= pc 1) (< x 9) (= pc1 2) (= x1 x))
          (and (= pc 2) (= pc1 1) (= x1 (+ x 1))) (and (= pc 1) (>= x 9) (= pc1 3) (= x1 x))
          (and (= pc 3) (= pc1 3) (= x1 x)) (and (= pc 4) (= pc1 5)))""",
        """
        (and (= pc1 (ite (= pc 1) (ite (< x 9) 2 3) (ite (<= pc 2) 1 pc)))
          (= x1 (ite (= pc 0) 0 (ite (= pc 2) (+ x 1) x))))"""
      })
  void aMergedLocationOfAnIntegerCounterGetsItsFactsBack(String relation) throws Exception {
    TransitionSystem system =
        Fixtures.system(
            state("pc x", "Int")
                + "(define-fun i () Bool (! (= pc 0) :init))"
                + ("(define-fun t () Bool (! " + relation + " :trans))"));
    Reduction reduction = stream(system);
    assertEquals(
        "[(= pc 0), (= pc 1), (= pc 3)]",
        reduction.controlFlow().orElseThrow().locations().stream()
            .map(ControlFlow.Location::condition)
            .toList()
            .toString());
    Term lifted = reduction.lift(Fixtures.term(system, "(=> (= pc 1) (<= 0 x))"));
    for (String fact :
        List.of(
            "(=> (= pc 2) (<= 0 x))",
            "(=> (= pc 2) (<= x 8))",
            "(or (= pc 0) (= pc 1) (= pc 2) (= pc 3))")) {
      assertTrue(Walk.conjuncts(lifted).contains(Fixtures.term(system, fact)), lifted.toString());
    }
  }

  @Test
  void aCounterThatMayTakeAnUnknownValueGetsNoGraph() throws Exception {
    TransitionSystem system =
        Fixtures.system(
            state("pc", "Int")
                + """
        (define-fun i () Bool (! (= pc 0) :init))
        (define-fun t () Bool (! (and (=> (= pc 0) (= pc1 1)) (=> (= pc 1) (= pc1 2))) :trans))
        """);
    assertEquals(Optional.empty(), stream(system).controlFlow());
  }

  private static String independentParts(String other) {
    return state("x y", "Int")
        + "(define-fun i () Bool (! (and (= x 0) (= y 1)) :init))"
        + "(define-fun t () Bool (! (and (< x x1) "
        + other
        + ") :trans))(define-fun p () Bool (! (< x 1) :invar-property 0))";
  }

  @Test
  void aCheapPartOutsideTheConeStaysBecauseItMayEndTheRun() throws Exception {
    assertEquals("[x, y]", reduce(independentParts("(< 1 y1 y)")).system().current().toString());
  }

  @ParameterizedTest
  @CsvSource({
    "(< (* x y) y1), true",
    "(< (* y y) y1 0), false",
    "(or (and (< x1 0) (= y1 y)) (and (<= 0 x1) (< (* x y) y1))), true",
    "(ite (< x 0) (= y1 y) (=> (<= 0 x) (< (* y y) y1 0))), false"
  })
  void aNonLinearPartGoesAndMayFailToFollowATrace(String part, boolean follows) throws Exception {
    Reduction reduction = reduce(independentParts(part));
    Terms terms = reduction.system().terms();
    Term x = terms.var("x", Sort.INT);
    assertEquals(List.of(x), reduction.system().variables());
    Trace trace = new Trace("0", List.of(Map.of(x, terms.integer(0)), Map.of(x, terms.integer(1))));
    try (Solver solver = new Z3().create(terms, 0)) {
      assertEquals(follows, reduction.lift(trace, solver).isPresent());
    }
  }

  @Test
  void aNonLinearVariableStaysIfItChoosesTheCase() throws Exception {
    String cases = "(or (and (< y 0) (= x1 1) (= y1 y)) (and (<= 0 y) (= x1 2) (= y1 (* y y))))";
    assertEquals("[x, y]", reduce(independentParts(cases)).system().current().toString());
  }

  @Test
  void propertiesAreGroupedByTheirCones() throws Exception {
    TransitionSystem system =
        Fixtures.system(
            state("x y z", "Int")
                + """
        (define-fun t () Bool (! (and (< x x1) (= y1 (+ y 1)) (< (* z x) z1)) :trans))
        (define-fun p () Bool (! (< x 1) :invar-property 0))
        (define-fun q () Bool (! (< y 1) :invar-property 1))
        (define-fun r () Bool (! (< z 1) :invar-property 2))
        (define-fun s () Bool (! (< 0 x) :invar-property 3))
        """);
    assertEquals(
        "[[0, 3], [1], [2]]",
        Cones.of(system).stream()
            .map(group -> group.stream().map(Property::id).toList())
            .toList()
            .toString());
  }
}
