package dev.invstream.engine.cells;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomSystem;
import dev.invstream.testing.Theory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Claims about all cells are proved with certificates that certify, and broken ones never. */
class CellsTest {
  private static final Options OPTIONS =
      Fixtures.OPTIONS.engines(List.of("cells")).doubleCheck(false);

  @TempDir Path folder;

  /** A loop over i below n, with the arrays a and b, a frozen z and y, and the input d. */
  private static Model loop(String init, String step, String claim) throws Exception {
    StringBuilder text = new StringBuilder("(declare-fun d () Int)\n");
    for (String name : List.of("a", "b", "i", "j", "n", "y", "z")) {
      text.append(
          "(declare-fun # () $) (define-fun .# () $ (! # :next #1))\n"
              .replace("#", name)
              .replace("$", "ab".contains(name) ? "(Array Int Int)" : "Int"));
    }
    text.append("(define-fun init () Bool (! (and (= i 0) " + init + ") :init true))\n");
    text.append("(define-fun trans () Bool (! (and (< i n) (= i1 (+ i 1)) (= n1 n) (= y1 y)");
    text.append(" (= z1 z) " + step + ") :trans true))\n");
    text.append("(define-fun p () Bool (! " + claim + " :invar-property 0))\n");
    return Fixtures.model(text.toString());
  }

  private String prove(Model model, Options options) throws Exception {
    assertEquals("safe", Fixtures.verdicts(model, options.evidence(folder)));
    assertEquals(1, Fixtures.certifyAll(model, folder));
    return Files.readString(folder.resolve("property-0.smt2"));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '~',
      value = {
        "a reversed copy ~ true ~ (= a1 a) (= b1 (store b (- n i) (select a i))) ~ (=> (and (<= 0 z) (< z i)) (= (select a z) (select b (- n z))))",
        "a copy of any earlier cell ~ (= (select a 0) 4) ~ (<= 0 d i) (= a1 (store a (+ i 1) (select a d))) ~ (=> (<= 0 z i) (= (select a z) 4))",
        "a minimum, read at an input ~ true ~ (= a1 a) (= j1 (ite (< (select a i) j) (select a i) j)) ~ (=> (and (<= 0 d) (< d i)) (<= j (select a d)))",
        "a quantified claim with a stride ~ true ~ (= a1 (store (store a (* 2 i) 0) (+ (* 2 i) 1) 1)) ~ (forall ((x Int)) (=> (and (<= 0 x) (< x (* 2 i))) (<= (select a x) 1)))",
        "a claim that arrays are equal ~ (= a b) (= j 0) ~ (= j1 j) (= a1 (store a i d)) (= b1 (store b i (+ d j))) ~ (= a b)",
        "sortedness ~ true ~ (>= d 0) (= a1 (store a (+ i 1) (+ (select a i) d))) ~ (=> (<= 0 z y i) (<= (select a z) (select a y)))"
      })
  void provesLoops(String name, String init, String step, String claim) throws Exception {
    prove(loop(init, step, claim), OPTIONS);
  }

  @Test
  void aFrozenIndexSparesTheQuantifier() throws Exception {
    Model fill =
        loop("", "(= a1 (store a i 7))", "(=> (and (>= i n) (<= 0 z) (< z n)) (= (select a z) 7))");
    assertFalse(prove(fill, OPTIONS).contains("forall"));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '~',
      value = {
        "a read beyond what is filled ~ (= (select a 0) 4) ~ (<= 0 d (+ i 1)) (= a1 (store a (+ i 1) (select a d))) ~ (=> (<= 0 z i) (= (select a z) 4))",
        "one of two equations ~ (= a b) ~ (= a1 (store a 0 1)) (= b1 (store b 1 1)) ~ (or (= a b) (= a (store b 0 1)))"
      })
  void provesNothingFalse(String name, String init, String step, String claim) throws Exception {
    Model model = loop(init, step, claim);
    List<Event> events = Fixtures.run(Analysis.check(model, OPTIONS.maxQueries(100)));
    assertEquals("unknown", Fixtures.verdicts(model, events), name);
    assertEquals(List.of(), Fixtures.only(Event.Warning.class, events));
    assertEquals("unsafe", Fixtures.verdicts(model, OPTIONS.engines(List.of("bmc"))));
  }

  private static String memory(int addressBits) throws Exception {
    return Files.readString(Fixtures.CASES.resolve("reports/memory_all_cells_small.btor2"))
        .replace("2 sort bitvec 8", "2 sort bitvec " + addressBits);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 20})
  void thePortfolioProvesAClaimAboutAllCellsOfAMemory(int addressBits) throws Exception {
    prove(Fixtures.model(memory(addressBits)), Fixtures.OPTIONS.doubleCheck(false));
  }

  @Test
  void thePortfolioProvesAClaimAboutTheCellAtAnInput() throws Exception {
    String text =
        Files.readString(Fixtures.CASES.resolve("reports/array_all_cells_input_index.vmt"));
    prove(Fixtures.model(text), Fixtures.OPTIONS.doubleCheck(false));
  }

  /** The write enable is too large for predicates. */
  @Test
  void aLargeCircuitIsProvedOnTheGatesOfOneCell() throws Exception {
    StringBuilder enable = new StringBuilder("100 input 1\n101 input 1\n");
    int last = 102 + Tuning.USED.smallTerms();
    for (int node = 102; node < last; node++) {
      enable.append(node + " xor 1 " + (node - 1) + " " + (node - 2) + "\n");
    }
    enable.append(last + " and 1 12 " + (last - 1) + "\n");
    String text = memory(20).replace("14 ite 4 12", enable + "14 ite 4 " + last);
    assertEquals("safe", Fixtures.verdicts(Fixtures.model(text), OPTIONS));
  }

  @Test
  void factsAboutAllCellsStreamAndReachTheSummary() throws Exception {
    Model model = Fixtures.model(memory(20));
    List<Event> events = Fixtures.run(Analysis.invariants(model, Fixtures.OPTIONS));
    assertTrue(Fixtures.formulas(events).stream().anyMatch(each -> each.smt().contains("forall")));
    assertTrue(Fixtures.only(Event.Summary.class, events).toString().contains("forall"));
  }

  @Test
  void aModelWithoutArraysDoesNotGetTheEngine() throws Exception {
    assertTrue(Cells.suits(Fixtures.system(memory(8))));
    assertFalse(
        Cells.suits(Fixtures.system(new RandomSystem(0, false, Theory.LINEAR, 1).vmt("invar"))));
  }

  @Test
  void onRandomSystemsItProposesOnlyValidProofs() throws Exception {
    int proved = 0;
    for (int seed = 0; seed < Integer.getInteger("oracle.seeds", 4); seed++) {
      RandomSystem random = new RandomSystem(seed, seed % 2 == 0, Theory.ARRAYS, 3);
      Model model = Fixtures.model(random.vmt("invar"));
      List<Event> events = Fixtures.run(Analysis.check(model, OPTIONS.maxQueries(100)));
      for (Event.Warning warning : Fixtures.only(Event.Warning.class, events)) {
        assertTrue(warning.message().contains("vacuous"), "seed " + seed + ": " + warning);
      }
      String[] found = Fixtures.verdicts(model, events).split(",");
      for (int i = 0; i < found.length; i++) {
        if (!found[i].equals("unknown")) {
          assertEquals(random.safetyVerdicts().split(",")[i], found[i], random.vmt("invar"));
          proved++;
        }
      }
    }
    assertTrue(proved > 0);
  }

  @Test
  void theCellSystemHasEveryStepOfTheOriginal() throws Exception {
    for (int seed = 0; seed < 12; seed++) {
      String text = new RandomSystem(seed, seed % 2 == 0, Theory.ARRAYS, 1).vmt("invar");
      TransitionSystem system = Fixtures.system(text);
      Terms terms = system.terms();
      Indices indices = Indices.of(terms, Indices.sorts(system));
      CellSystem cells = new CellSystem(system, indices, List.of(), system.invariants().get(0));
      assertFalse(Walk.anyMatch(cells.system().formulas(), term -> !term.sort().isScalar()), text);
      try (Solver solver = new Z3().create(terms, 0)) {
        for (int part = 0; part < 4; part++) {
          Term derived = cells.lift(cells.system().formulas().get(part));
          assertEquals(
              Answer.UNSAT,
              solver.check(List.of(system.formulas().get(part), terms.not(derived))),
              text);
        }
      }
    }
  }
}
