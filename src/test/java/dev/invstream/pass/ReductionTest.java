package dev.invstream.pass;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.invstream.format.InputException;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.testing.Fixtures;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * What the passes remove. That they keep verdicts and translate evidence is the oracle's to show.
 */
class ReductionTest {
  private static Reduction reduce(String text) throws InputException {
    TransitionSystem system = Fixtures.system(text);
    return Reduction.of(system, () -> new Z3().create(system.terms(), 0), () -> {});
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
  void aSystemWithARigidFunctionIsLeftAlone() throws Exception {
    assertInstanceOf(
        Reduction.None.class,
        reduce(
            state("x", "Int")
                + "(declare-fun f (Int) Int)(define-fun p () Bool (! (= (f x) 0) :invar-property 0))"));
  }
}
