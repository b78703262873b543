package dev.invstream.portfolio;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Result;
import dev.invstream.domain.Library;
import dev.invstream.engine.absint.Settings;
import dev.invstream.solver.Answer;
import dev.invstream.solver.ForwardingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What stands between an engine's answer and the verdict. */
class VerdictsTest {
  private static final String COUNTER =
      """
      (declare-fun x () Int) (declare-fun x2 () Int)
      (define-fun .x () Int (! x :next x2))
      (define-fun .t () Bool (! (= x2 (+ x 1)) :trans true))
      """;

  private static String counter(String init, String property) {
    return COUNTER
        + "(define-fun .i () Bool (! %s :init true))(define-fun .p () Bool (! %s :invar-property 0))"
            .formatted(init, property);
  }

  /** Z3, except that it calls everything unsatisfiable. */
  private static final class Credulous implements SolverFactory {
    @Override
    public String name() {
      return "credulous";
    }

    @Override
    public String describe() {
      return name();
    }

    @Override
    public Solver create(Terms terms, int seed) {
      return new ForwardingSolver(new Z3().create(terms, seed)) {
        @Override
        public Answer check(List<Term> assumptions, long limitMillis) {
          return Answer.UNSAT;
        }
      };
    }
  }

  private static final class Recorder implements Reporter {
    final List<Decision> decisions = new CopyOnWriteArrayList<>();

    @Override
    public void invariants(List<Term> batch, int k, String source) {}

    @Override
    public void fixpoint(String stage, int iterations) {}

    @Override
    public void decided(Decision decision) {
      decisions.add(decision);
    }

    @Override
    public void warning(String message) {}
  }

  @ParameterizedTest
  @CsvSource({"true,0", "false,1"})
  void aProofThatTheSecondSolverRefutesDoesNotCount(boolean doubleCheck, int verdicts)
      throws Exception {
    TransitionSystem model = Fixtures.system(counter("(= x 0)", "(< x 3)"));
    Setup setup =
        new Setup(
            new Credulous(),
            true,
            new Settings(Set.of(), true, List.of(), Library.BUILTIN),
            List.of("kind"),
            1,
            0,
            Long.MAX_VALUE,
            20,
            Optional.of(doubleCheck),
            Optional.empty());
    Recorder recorder = new Recorder();
    Run run = new Run(model, setup, new Statistics(), recorder);
    run.startCheck();
    assertTrue(run.await(120_000, () -> {}));
    assertEquals(verdicts, recorder.decisions.size());
    assertEquals(
        doubleCheck,
        run.reasons(model.properties().get(0)).toString().contains("but z3 finds that"));
  }

  @ParameterizedTest
  @CsvSource({
    "'(and (= x 0) (= x 1))',true,vacuous: there is no initial state",
    "(= x 0),'(and (< x 0) (> (* 2 x) 0))',vacuous: the constraints contradict each other",
    "(= x 0),(> x 0),vacuous: no initial state meets the constraints",
    "(= x 0),(>= x 0),''"
  })
  void aVacuousProofIsSaidToBeSo(String init, String constraint, String note) throws Exception {
    Model model = Fixtures.model(counter(init, "(>= x 0)") + "(assert " + constraint + ")");
    List<Event> events =
        Fixtures.run(
            Analysis.check(model, Fixtures.OPTIONS.engines(List.of("kind")).doubleCheck(true)));
    Event.Verdict verdict = Fixtures.only(Event.Verdict.class, events).get(0);
    assertEquals(Result.SAFE, verdict.result());
    assertEquals(note, String.join("; ", verdict.notes()));
    assertEquals(note.isEmpty() ? 0 : 1, Fixtures.only(Event.Warning.class, events).size());
  }

  /** The first property fails only after a billion steps, so IC3's common frames never converge. */
  @Test
  void aHardPropertyDoesNotStarveAnother() throws Exception {
    Model model =
        Fixtures.model(
            counter("(and (= x 0) (= y 0))", "(< x 1000000000)")
                    .replace(
                        "(declare-fun x () Int)",
                        "(declare-fun x () Int) (declare-fun y () Int) (declare-fun y2 () Int)")
                + """
                (define-fun .y () Int (! y :next y2))
                (define-fun .u () Bool (! (= y2 (ite (>= x 0) (+ y 1) (- y 1))) :trans true))
                (define-fun .q () Bool (! (>= y 0) :invar-property 1))
                """);
    assertEquals(
        "unknown,safe",
        Fixtures.verdicts(model, Fixtures.OPTIONS.engines(List.of("ic3")).maxQueries(300)));
  }
}
