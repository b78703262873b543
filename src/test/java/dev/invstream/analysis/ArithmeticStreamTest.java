package dev.invstream.analysis;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.format.evidence.EvidenceWriter;
import dev.invstream.system.Certificate;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.testing.Fixtures;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Streams that go past linear inequalities. */
class ArithmeticStreamTest {
  private static String loop(String sort, String names, String init, String trans) {
    StringBuilder text = new StringBuilder("(declare-fun copy () Int) (declare-fun go () Bool)");
    for (String name : names.split(" ", -1)) {
      text.append(
          "(declare-fun @ () SORT) (declare-fun @2 () SORT) (define-fun .@ () SORT (! @ :next @2))"
              .replace("@", name)
              .replace("SORT", sort));
    }
    return text
        + "(define-fun .init () Bool (! (and %s) :init true))".formatted(init)
        + "(define-fun .trans () Bool (! %s :trans true))".formatted(trans);
  }

  private static void assertStreams(String domain, String model, String expected) throws Exception {
    Options options = Fixtures.OPTIONS.domains(List.of(domain)).partitions(List.of("none"));
    List<Event> events = Fixtures.run(Analysis.invariants(Fixtures.model(model), options));
    List<String> formulas = Fixtures.formulas(events).stream().map(Event.Formula::smt).toList();
    assertTrue(formulas.contains(expected), formulas::toString);
  }

  @Test
  void aLinearLoopThatCountsWrapsGivesItsProduct() throws Exception {
    assertStreams(
        "polynomial",
        loop(
            "Int",
            "x y q r",
            "(< 0 y) (= x 0) (= q 0) (= r 0)",
            """
            (and (= y2 y) (= x2 (+ x 1))
              (ite (= (+ r 1) y) (and (= r2 0) (= q2 (+ q 1))) (and (= r2 (+ r 1)) (= q2 q))))"""),
        "(= x (+ r (* y q)))");
  }

  @Test
  void aGuardOnACopyBoundsTheSquare() throws Exception {
    assertStreams(
        "polynomial",
        loop(
            "Int",
            "n r",
            "(<= 0 n) (= r 0)",
            """
            (or (and (= n2 n) (= r2 r))
                (and (= copy (+ r 1)) (<= (* copy copy) n) (= n2 n) (= r2 copy)))"""),
        "(<= (* r r) n)");
  }

  @Test
  void aCertificateHasOneOfItsProductsOverTheReals() throws Exception {
    TransitionSystem system = Fixtures.system(loop("Int", "x y", "(= x 0) (= y 0)", "true"));
    Term invariant = Fixtures.term(system, "(and (<= 0 x) (not (< x (* y y))) (= y (* x x)))");
    String text = EvidenceWriter.certificate(system, new Certificate("0", invariant, 1), "z3");
    assertTrue(
        text.contains(
            """
            (<= 0 x)
              (not (< (* (/ 1.0 2.0) (to_real x)) (* (/ 1.0 2.0) (to_real (* y y)))))
              (= y (* x x))"""),
        text);
  }

  @Test
  void integersGiveARelationalCongruence() throws Exception {
    assertStreams(
        "congruence",
        loop(
            "Int",
            "x y",
            "(= x 1) (= y 0)",
            "(and (= x2 (+ x (ite go 2 4))) (= y2 (+ y (ite go 1 0))))"),
        "(= (mod (+ x (* 2 y)) 4) 1)");
  }

  @Test
  void wordsGiveAnAffineRelation() throws Exception {
    assertStreams(
        "congruence",
        loop(
            "(_ BitVec 8)",
            "u v",
            "(= u #x00) (= v #x00)",
            "(and (= u2 (bvadd u #x05)) (= v2 (bvadd v #x03)))"),
        "(= (bvmul (_ bv3 8) u) (bvmul (_ bv5 8) v))");
  }
}
