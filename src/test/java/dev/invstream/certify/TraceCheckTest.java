package dev.invstream.certify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import dev.invstream.blast.BitSolver;
import dev.invstream.format.Source;
import dev.invstream.format.evidence.EvidenceReader;
import dev.invstream.solver.ForwardingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A trace does not rest on a solver's word, and repeats are checked in every round. */
class TraceCheckTest {
  private static final String COUNTER =
      """
      (declare-fun x () Int) (declare-fun y () Int) (declare-fun f (Int) Int)
      (define-fun .x () Int (! x :next x1)) (define-fun .y () Int (! y :next y1))
      (define-fun i () Bool (! (and (= x 0) (= y 0)) :init true))
      (define-fun t () Bool (! (and GUARD (= x1 (+ x 1)) (= y1 (+ y (mod x 2)))) :trans true))
      (define-fun p () Bool (! (< x 1000000001) :invar-property 0))
      """;

  private static Finding check(String model, String trace, Function<Terms, Solver> solver)
      throws Exception {
    TransitionSystem system = Fixtures.system(model);
    return Checker.check(
        system,
        EvidenceReader.read(system, Source.of("trace", trace.replace('\'', '"'))),
        () -> solver.apply(system.terms()));
  }

  /** It calls everything satisfiable, and gives the values of an arbitrary model. */
  private static Solver credulous(Terms terms) {
    return new ForwardingSolver(new Z3().create(terms, 0)) {
      @Override
      public void add(Term formula) {}
    };
  }

  @Test
  void arraysAreComparedWithoutASolver() throws Exception {
    String model =
        """
        (define-sort Row () (Array Bool Int)) (define-sort A () (Array Bool Row)) (declare-fun a () A)
        (define-fun p () Bool (! (distinct a ((as const A) ((as const Row) 1))) :invar-property 0))
        """;
    String trace =
        "{'property':'0','steps':[{'a':'((as const (Array Bool (Array Bool Int)))"
            + " (store (store ((as const (Array Bool Int)) 0) true 1) false N))'}]}";
    Function<Terms, Solver> none = terms -> fail("a solver was asked");
    assertEquals(Finding.VALID, check(model, trace.replace("N", "1"), none));
    assertEquals(Finding.Status.INVALID, check(model, trace.replace("N", "2"), none).status());
  }

  @Test
  void aSolversModelIsEvaluatedOverDeclaredSorts() throws Exception {
    String model =
        """
        (declare-sort V 0) (define-sort A () (Array (_ BitVec 2) V))
        (declare-fun u () V) (declare-fun v () V) (declare-fun a () A)
        (define-fun i () Bool (! (and (distinct u v) (= a ((as const A) u))) :init true))
        (define-fun p () Bool (! (distinct (store a #b00 v) ((as const A) v)) :invar-property 0))
        """;
    assertEquals(
        Finding.Status.UNDECIDED,
        check(model, "{'property':'0','steps':[{}]}", TraceCheckTest::credulous).status());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "true ~ 'repeat':1000000000,'period':2,'add':{'x':'2','y':'1'} ~ ``",
        "true ~ 'repeat':999999999,'period':2,'add':{'x':'2','y':'1'} ~ step 1000000000 does not break",
        "true ~ 'repeat':1000000000,'period':2,'add':{'x':'2'} ~ step 1 does not lead",
        "true ~ 'repeat':1000000000,'add':{'x':'1','y':'1'} ~ does not lead",
        "(distinct x 765432101) ~ 'repeat':1000000000,'period':2,'add':{'x':'2','y':'1'} ~ step 765432101 does not lead",
        "(distinct x 999999999) ~ 'repeat':1000000000,'period':2,'add':{'x':'2','y':'1'} ~ step 999999999 does not lead",
        "(distinct x 1000000000) ~ 'repeat':1000000000,'period':2,'add':{'x':'2','y':'1'} ~ step 1000000000 does not lead",
        "(distinct x 1000000001) ~ 'repeat':1000000000,'period':2,'add':{'x':'2','y':'1'} ~ ``",
        "(< x (f 0)) ~ 'repeat':1000000000,'period':2,'add':{'x':'2','y':'1'} ~ ``",
        "(distinct x (+ 5000 (mod (f 0) 9))) ~ 'repeat':1000000000,'period':2,'add':{'x':'2','y':'1'} ~ no meaning"
      })
  void aRepeatIsCheckedInEveryRound(String guard, String repeat, String fault) throws Exception {
    Finding finding =
        check(
            COUNTER.replace("GUARD", guard),
            "{'format':2,'property':'0','steps':[{'x':'0','y':'0'},{'x':'1','y':'0'},{"
                + repeat
                + "}]}",
            terms -> new Z3().create(terms, 0));
    assertEquals(fault.isEmpty() ? Finding.Status.VALID : Finding.Status.INVALID, finding.status());
    assertTrue(finding.reason().contains(fault), finding.reason());
  }

  @ParameterizedTest
  @CsvSource({"#x1234, VALID", "#x1235, INVALID"})
  void wordsWrapInALoopOfRepeats(String value, Finding.Status expected) throws Exception {
    String model =
        """
        (declare-fun w () (_ BitVec 16)) (define-fun .w () (_ BitVec 16) (! w :next w1))
        (define-fun t () Bool (! (= w1 (bvadd w #x0002)) :trans true))
        (define-fun p () Bool (! (distinct w VALUE) :live-property 0))
        """;
    String trace =
        "{'format':2,'property':'0','loop':0,'steps':[{'w':'#xfff0'},"
            + "{'repeat':767,'add':{'w':'#x0002'}},{'repeat':32000,'add':{'w':'#x0002'}}]}";
    assertEquals(expected, check(model.replace("VALUE", value), trace, BitSolver::new).status());
  }
}
