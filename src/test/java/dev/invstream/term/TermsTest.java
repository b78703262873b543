package dev.invstream.term;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.microsoft.z3.Context;
import com.microsoft.z3.Status;
import dev.invstream.format.Source;
import dev.invstream.format.smt.TermReader;
import dev.invstream.system.Definitions;
import dev.invstream.system.TransitionSystem;
import dev.invstream.testing.Fixtures;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The factory's rules and the printer, against Z3's own parser. */
class TermsTest {
  private static final String DECLARATIONS =
      "(declare-fun p () Bool)(declare-fun q () Bool)(declare-fun i () Int)(declare-fun r () Real)(declare-fun v () (_ BitVec 4))(declare-fun w () (_ BitVec 4))(declare-fun m () (Array (_ BitVec 4) Int))";

  /** Each capital letter stands for a term of that sort. */
  private static final Map<Character, List<String>> FORMS =
      Map.of(
          'B',
              List.of(
                  "p",
                  "q",
                  "true",
                  "false",
                  "(not B)",
                  "(and B B B)",
                  "(or B B)",
                  "(=> B B B)",
                  "(xor B B)",
                  "(ite B B B)",
                  "(= B B)",
                  "(= I I)",
                  "(distinct I I I)",
                  "(< I I I)",
                  "(>= R R)",
                  "(= W W)",
                  "(bvult W W)",
                  "(bvsle W W)",
                  "(bvsgt W W)",
                  "(bvuge W W)",
                  "(= M M)"),
          'I',
              List.of(
                  "i",
                  "0",
                  "7",
                  "(- 3)",
                  "(+ I I)",
                  "(- I I I)",
                  "(* 2 I)",
                  "(div I 3)",
                  "(mod I (- 4))",
                  "(div I (- 2))",
                  "(abs I)",
                  "(ite B I I)",
                  "(select M W)"),
          'R',
              List.of(
                  "r",
                  "0.5",
                  "2.0",
                  "(- 1.25)",
                  "(+ R R)",
                  "(/ R 4.0)",
                  "(to_real I)",
                  "(ite B R R)"),
          'W',
              List.of(
                  "v",
                  "#x0",
                  "#x9",
                  "#x3",
                  "w",
                  "#xf",
                  "(bvadd W W)",
                  "(bvsub W W)",
                  "(bvmul W W)",
                  "(bvudiv W W)",
                  "(bvurem W W)",
                  "(bvsdiv W W)",
                  "(bvsrem W W)",
                  "(bvsmod W W)",
                  "(bvshl W W)",
                  "(bvlshr W W)",
                  "(bvashr W W)",
                  "(bvnot W)",
                  "(bvneg W)",
                  "(bvand W W)",
                  "(bvnor W W)",
                  "(bvxor W W)",
                  "((_ rotate_right 5) W)",
                  "((_ extract 5 2) (concat W W))",
                  "((_ extract 7 4) (concat W W))",
                  "((_ extract 4 1) ((_ sign_extend 2) W))",
                  "((_ extract 3 0) ((_ zero_extend 2) W))",
                  "(concat ((_ extract 3 2) W) ((_ extract 1 0) W))",
                  "(ite B W W)"),
          'M',
              List.of(
                  "m",
                  "m",
                  "((as const (Array (_ BitVec 4) Int)) 0)",
                  "((as const (Array (_ BitVec 4) Int)) 7)",
                  "(store M W I)"));

  private static String generate(Random random, char sort, int depth) {
    List<String> forms = FORMS.get(sort);
    String form = forms.get(random.nextInt(depth == 0 ? 4 : forms.size()));
    return java.util.regex.Pattern.compile("(?<= )[BIRWM](?=[ )])")
        .matcher(form)
        .replaceAll(hole -> generate(random, hole.group().charAt(0), depth - 1));
  }

  @Test
  void readingSimplifyingAndPrintingKeepTheMeaning() throws Exception {
    TransitionSystem scope = Fixtures.system(DECLARATIONS + "(define-fun a () Bool (! p :init))");
    try (Context z3 = new Context()) {
      var solver = z3.mkSimpleSolver();
      for (int seed = 0; seed < 2500; seed++) {
        Random random = new Random(seed * 31L);
        char sort = "BIRWW".charAt(seed % 5);
        String text = generate(random, sort, 1 + seed % 3);
        Sort wanted =
            sort == 'B'
                ? Sort.BOOL
                : sort == 'I' ? Sort.INT : sort == 'R' ? Sort.REAL : new Sort.BitVec(4);
        Term term =
            TermReader.over(scope, Source.of("term", text), ignored -> {}).readWhole(wanted);
        solver.push();
        solver.add(
            z3.parseSMTLIB2String(
                DECLARATIONS + "(assert (distinct " + text + " " + term + "))",
                null,
                null,
                null,
                null));
        assertEquals(Status.UNSATISFIABLE, solver.check(), text + " became " + term);
        solver.pop();
      }
    }
  }

  @Test
  void divisionByZeroIsNotFolded() {
    Terms terms = new Terms();
    assertEquals(Op.IDIV, terms.apply(Op.IDIV, terms.integer(1), terms.integer(0)).op());
  }

  @Test
  void sharedTermsArePrintedOnceUnderNamesThatTheModelDoesNotUse() throws Exception {
    TransitionSystem scope =
        Fixtures.system(
            "(declare-fun ?t0 () Int)(declare-fun f (Int Int) Int)(define-fun a () Bool (! (= (f ?t0 1) 0) :init))");
    Terms terms = scope.terms();
    Term term = scope.inputs().get(0);
    for (int i = 0; i < 200; i++) {
      term = terms.call(scope.rigid().get(0), List.of(term, term));
    }
    Term formula = terms.eq(term, scope.inputs().get(0));
    assertTrue(formula.toString().length() < 10_000);
    assertSame(formula, Fixtures.term(scope, formula.toString()));
  }

  @Test
  void integerBoundsAreTightenedAndRealOnesStayStrict() throws Exception {
    TransitionSystem scope = Fixtures.system(DECLARATIONS + "(define-fun a () Bool (! p :init))");
    assertEquals(
        "(<= i 2)",
        Comparison.of(Fixtures.term(scope, "(< (* 2 i) 6)"))
            .orElseThrow()
            .toTerm(scope.terms())
            .toString());
    assertEquals(
        "(< r 3.0)",
        Comparison.of(Fixtures.term(scope, "(< (* 2 r) 6)"))
            .orElseThrow()
            .toTerm(scope.terms())
            .toString());
    assertTrue(
        Comparison.of(Fixtures.term(scope, "(= (* 2 i) 5)"))
            .orElseThrow()
            .toTerm(scope.terms())
            .isFalse());
  }

  @Test
  void definitionsThatFormACycleStayConstraints() throws Exception {
    TransitionSystem scope =
        Fixtures.system(
            DECLARATIONS
                + "(define-fun a () Bool (! (and (= v (bvadd w #x1)) (= w (bvmul v v))) :init))");
    Definitions definitions = Definitions.extract(scope.terms(), scope.init(), variable -> true);
    assertEquals(1, definitions.values().size());
    assertEquals(1, definitions.rest().size());
    assertTrue(
        Collections.disjoint(definitions.values().keySet(), Walk.variables(definitions.rest())));
  }
}
