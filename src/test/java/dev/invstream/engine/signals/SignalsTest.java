package dev.invstream.engine.signals;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.blast.BitSolver;
import dev.invstream.certify.Checker;
import dev.invstream.certify.Finding;
import dev.invstream.engine.Context;
import dev.invstream.engine.Goals;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.LemmaStore;
import dev.invstream.engine.Problem;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.InvariantStream;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Rational;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomSystem;
import dev.invstream.testing.Unscheduled;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The engine alone, on one thread. Its work is bounded, so no test needs a time limit. */
class SignalsTest {
  private static final int SEEDS = Integer.getInteger("oracle.seeds", 6);

  /**
   * Registers as {@code name width init next}, with {@code -} for no reset value. Width 0 is Bool.
   */
  private static TransitionSystem circuit(String extra, String... registers) throws Exception {
    StringBuilder declarations =
        new StringBuilder(
            "(declare-fun go () Bool)(declare-fun pop () Bool)(declare-fun data () (_ BitVec 16))");
    StringBuilder init = new StringBuilder();
    StringBuilder trans = new StringBuilder();
    for (String register : registers) {
      String[] parts = register.split(" ", 4);
      String sort =
          parts[1].equals("0")
              ? "Bool"
              : parts[1].equals("memory")
                  ? "(Array (_ BitVec 16) (_ BitVec 16))"
                  : "(_ BitVec " + parts[1] + ")";
      declarations.append(
          "(declare-fun %1$s () %2$s)(declare-fun %1$s.next () %2$s)(define-fun .%1$s () %2$s (! %1$s :next %1$s.next))"
              .formatted(parts[0], sort));
      init.append(parts[2].equals("-") ? "" : "(= " + parts[0] + " " + parts[2] + ")");
      trans.append("(= " + parts[0] + ".next " + parts[3] + ")");
    }
    return Fixtures.system(
        declarations
            + "(define-fun i () Bool (! (and true "
            + init
            + ") :init true))(define-fun t () Bool (! (and true "
            + trans
            + ") :trans true))"
            + extra);
  }

  /** The stream, which must be inductive batch by batch. */
  private static List<Term> stream(TransitionSystem system) {
    List<InvariantStream.Batch> batches = new ArrayList<>();
    LemmaStore lemmas =
        new LemmaStore(
            news -> {
              if (news instanceof LemmaStore.Batch batch) {
                batches.add(new InvariantStream.Batch(batch.formulas(), batch.k()));
              }
            });
    new Signals()
        .run(
            new Context(
                Problem.of(system, ControlFlow.guess(system)),
                lemmas,
                Goals.NONE,
                new Unscheduled(system.terms())));
    if (!batches.isEmpty()) {
      Finding finding =
          Checker.check(system, new InvariantStream(batches), () -> new BitSolver(system.terms()));
      assertTrue(finding.isValid(), finding::reason);
    }
    return lemmas.since(0).stream().map(Lemma::formula).toList();
  }

  private static void assertStates(TransitionSystem system, String... formulas) throws Exception {
    List<Term> stream = stream(system);
    for (String formula : formulas) {
      assertTrue(stream.contains(Fixtures.term(system, formula)), formula + " is not in " + stream);
    }
  }

  private static void assertImplies(TransitionSystem system, String formula) throws Exception {
    List<Term> stream = stream(system);
    try (Solver solver = new BitSolver(system.terms())) {
      stream.forEach(solver::add);
      assertEquals(
          Answer.UNSAT,
          solver.check(List.of(system.terms().not(Fixtures.term(system, formula)))),
          stream::toString);
    }
  }

  @Test
  void constantAndEqualBitsAreStatedAsSlices() throws Exception {
    assertStates(
        circuit(
            "",
            "a 16 #x0a00 (concat ((_ extract 3 0) data) #xa ((_ extract 7 0) data))",
            "b 4 #xf (bvnot ((_ extract 3 0) data))"),
        "(= ((_ extract 11 8) a) #xa)",
        "(= ((_ extract 15 12) a) ((_ extract 3 0) a))",
        "(= b (bvnot ((_ extract 3 0) a)))");
  }

  @Test
  void aCounterTooSlowForTheSamplesGetsTheBoundThatItIsComparedWith() throws Exception {
    assertStates(
        circuit("", "n 16 #x0000 (ite (= n #x2710) #x0000 (bvadd n #x0001))"), "(bvule n #x2710)");
  }

  @Test
  void aStateMachinesCodesAreListed() throws Exception {
    assertImplies(
        circuit(
            "",
            "s 16 #x0011 (ite (= s #x0011) #x0a05 (ite (= s #x0a05) (ite go #x0ff0 s) (ite (= s #x0ff0) #x0011 data)))"),
        "(or (= s #x0011) (= s #x0a05) (= s #x0ff0))");
  }

  @Test
  void aTokenIsInExactlyOnePlace() throws Exception {
    assertImplies(
        circuit("", "a 0 true (ite go c a)", "b 0 false (ite go a b)", "c 0 false (ite go b c)"),
        "(and (or a b c) (not (and a b)) (not (and a c)))");
    assertStates(
        circuit("", "w 16 #x0001 (ite go ((_ rotate_left 1) w) w)"),
        "(= (bvand w (bvsub w #x0001)) #x0000)");
  }

  @Test
  void implicationsThatFollowFromOthersAreLeftOut() throws Exception {
    TransitionSystem system =
        circuit("", "a 0 false (and b go)", "b 0 false (or a (and c go))", "c 0 false (or b go)");
    assertEquals(
        Set.of(Fixtures.term(system, "(=> a b)"), Fixtures.term(system, "(=> b c)")),
        stream(system).stream()
            .filter(formula -> Walk.variables(formula).size() == 2)
            .collect(Collectors.toSet()));
  }

  @Test
  void aQueuesPointersGiveItsCountOnceItIsReset() throws Exception {
    assertImplies(
        circuit(
            "",
            "first 0 true false",
            "head 8 - (ite first #x00 (ite go (bvadd head #x01) head))",
            "tail 8 - (ite first #x00 (ite pop (bvadd tail #x01) tail))",
            "count 9 - (ite first #b000000000 (ite (= go pop) count (ite go (bvadd count #b000000001) (bvsub count #b000000001))))"),
        "(or first (= ((_ extract 7 0) count) (bvsub head tail)))");
  }

  @Test
  void constraintsThatRandomInputsNeverMeetAreRespected() throws Exception {
    assertStates(
        circuit(
            "(define-fun c () Bool (! (= ((_ extract 15 2) data) #b10110011101001) :invar true))",
            "r 16 #xb3a4 data"),
        "(bvule #xb3a4 r)",
        "(bvule r #xb3a7)");
  }

  @Test
  void aLargeMemoryIsLeftOutAndNothingIsClaimedOfWhatItHolds() throws Exception {
    TransitionSystem system =
        circuit(
            "",
            "m memory - (store m data data)",
            "r 16 #x0000 (select m r)",
            "s 16 #x0000 (select m r)");
    assertEquals(
        List.of(Fixtures.term(system, "(= s r)")),
        stream(system).stream().filter(formula -> !Walk.variables(formula).isEmpty()).toList());
  }

  @Test
  void aFormulaThatIsTooHardDoesNotTakeItsBatchWithIt() throws Exception {
    assertStates(
        circuit(
            "",
            "p 16 #x0000 (bvmul x (bvadd x data))",
            "q 16 #x0000 (bvadd (bvmul x x) (bvmul x data))",
            "x 16 #x0000 data",
            "y 16 #x0000 data"),
        "(= y x)");
  }

  @Test
  void theStreamIsTheSameEachTime() throws Exception {
    String model = new RandomSystem(1, true, 1).vmt("invar");
    assertEquals(
        stream(Fixtures.system(model)).toString(), stream(Fixtures.system(model)).toString());
  }

  @Test
  void randomSystemsGetOnlyInvariants() throws Exception {
    int streamed = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomSystem random = new RandomSystem(seed, true, 1);
      TransitionSystem system = Fixtures.system(random.vmt("invar"));
      List<Term> stream = stream(system);
      streamed += stream.size();
      for (int[] state : random.reachableStates()) {
        Substitution values =
            new Substitution(
                system.terms(),
                variable ->
                    system
                        .terms()
                        .constant(
                            Rational.of(state[RandomSystem.STATE.indexOf(variable.name())]),
                            variable.sort()));
        assertTrue(values.apply(system.terms().and(stream)).isTrue(), random.vmt("invar"));
      }
    }
    assertTrue(streamed > SEEDS);
  }
}
