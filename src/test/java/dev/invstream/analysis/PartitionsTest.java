package dev.invstream.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.testing.Fixtures;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What each kind of partition adds. The abstract interpreter runs alone, and ends by itself. */
class PartitionsTest {
  private static String verdict(String partition, String init, String trans, String property)
      throws BadInputException {
    Model model =
        Fixtures.model(
            """
            (declare-fun x () Int) (declare-fun y () Int) (declare-fun c () Bool)
            (define-fun a () Int (! x :next x1)) (define-fun b () Int (! y :next y1))
            (define-fun i () Bool (! %s :init)) (define-fun t () Bool (! %s :trans))
            (define-fun p () Bool (! %s :invar-property 0))
            """
                .formatted(init, trans, property));
    return Fixtures.verdicts(
        model, Fixtures.OPTIONS.engines(List.of("absint")).partitions(List.of(partition)));
  }

  private static void assertNeedsPartitions(String init, String trans, String property)
      throws BadInputException {
    assertEquals("safe", verdict("auto", init, trans, property));
    assertEquals("unknown", verdict("none", init, trans, property));
  }

  @Test
  void aGuardMillionsOfStepsAwayStartsANewCell() throws Exception {
    assertNeedsPartitions(
        "(and (= x 0) (= y 0))",
        "(and (= x1 (+ x 1)) (= y1 (ite (< x 7000000) (+ y 1) (- y 1))))",
        "(=> (= x 14000000) (= y 0))");
  }

  @Test
  void aSmallRemainderGivesACellForEachValue() throws Exception {
    assertNeedsPartitions(
        "(and (= x 0) (= y 0))",
        "(and (= x1 (+ x 1)) (= y1 (ite (= (mod x 3) 2) (- y 5) (+ y 1))))",
        "(=> (= x 3000001) (= y (- 2999999)))");
  }

  @Test
  void theFirstVisitToACellIsAPhaseOfItsOwn() throws Exception {
    assertNeedsPartitions(
        "(and (= x 90000) (= y 0))",
        "(and (= x1 (ite (< y x) x (+ x 7))) (= y1 (ite (< y x) (+ y 1) y)))",
        "(=> (= y 200000) (<= x 200007))");
  }

  @Test
  void aModeVariableSplitsByItsValues() throws Exception {
    assertNeedsPartitions(
        "(and (= x 1) (= y 2))", "(and (= x1 y) (= y1 (ite c x 7)))", "(distinct x 3)");
  }

  @Test
  void aModulusOfTheModelSurvivesWidening() throws Exception {
    assertEquals(
        "safe",
        verdict(
            "auto",
            "(and (= x 0) (= y 0))",
            "(and (= x1 (mod (+ x 1) 70001)) (= y1 (+ y 1)))",
            "(=> (= y 140003) (= x 1))"));
  }
}
