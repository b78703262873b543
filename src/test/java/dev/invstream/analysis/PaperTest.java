package dev.invstream.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.engine.Induction;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.testing.Fixtures;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's examples, and the models that show what each part of the method adds. */
class PaperTest {
  private static Model model(String name) throws BadInputException {
    return Model.read(Fixtures.BENCHMARKS.resolve(name));
  }

  private static List<String> texts(List<Event> events) {
    return Fixtures.formulas(events).stream().map(Event.Formula::text).toList();
  }

  private static String check(String name, String engines) throws BadInputException {
    return Fixtures.verdicts(model(name), Fixtures.OPTIONS.engines(List.of(engines.split(","))));
  }

  /** Whether the property is k-inductive by itself, which takes a fixed number of queries. */
  private static boolean isInductive(String name, int k) throws BadInputException {
    TransitionSystem system = model(name).system();
    Z3 z3 = new Z3();
    try (Induction induction =
        new Induction(system, system.terms().bool(true), k, () -> z3.create(system.terms(), 0))) {
      return !induction
          .survivors(List.of(system.invariants().get(0).formula()), () -> 600_000)
          .isEmpty();
    }
  }

  @Test
  void withoutPartitionsTheStreamBoundsBothCounters() throws Exception {
    List<String> stream =
        texts(
            Fixtures.run(
                Analysis.invariants(
                    model("double-counter.vmt"), Fixtures.OPTIONS.partitions(List.of("none")))));
    assertTrue(
        stream.containsAll(List.of("0 <= x", "x <= 10000", "0 <= y", "y <= 5000")),
        stream.toString());
  }

  @ParameterizedTest
  @CsvSource({"builtin,polyhedra", "builtin,octagon", "elina,polyhedra", "elina,octagon"})
  void theRelationComesBeforeTheFixpoint(String library, String domain) throws Exception {
    if (library.equals("elina")) {
      Fixtures.elina(name -> {});
    }
    List<Event> events =
        Fixtures.run(
            Analysis.invariants(
                model("double-counter.vmt"),
                Fixtures.OPTIONS
                    .library(library)
                    .domains(List.of(domain))
                    .partitions(List.of("(< y 5000)"))));
    List<String> early =
        texts(
            events.subList(0, events.indexOf(Fixtures.only(Event.Fixpoint.class, events).get(0))));
    assertTrue(
        early.containsAll(List.of("0 <= x", "0 <= y", "y < 5000 => x <= y")), early.toString());
    Event.Done done = Fixtures.only(Event.Done.class, events).get(0);
    assertEquals(library, done.library());
    assertEquals(library.equals("elina"), done.statistics().containsKey("elina_operations"));
  }

  @Test
  void inductionProvesTheDoubleCounterOnlyWithTheStream() throws Exception {
    assertEquals("safe", check("double-counter.vmt", "absint,kind"));
    assertFalse(isInductive("double-counter.vmt", 20));
  }

  @Test
  void withConvexSetsOneModelIsProvedBackwardAndNotForward() throws Exception {
    Model model = model("backward-only.vmt");
    Options convex = Fixtures.OPTIONS.domains(List.of("polyhedra")).partitions(List.of("none"));
    assertEquals("safe", Fixtures.verdicts(model, convex.engines(List.of("absint-backward"))));
    assertEquals("unknown", Fixtures.verdicts(model, convex.engines(List.of("absint"))));
  }

  @Test
  void theStreamDecidesTheQueueForTheBitLevelEngines() throws Exception {
    assertEquals("safe", check("queue.btor2", "absint,bit-ic3"));
    assertFalse(isInductive("queue.btor2", 4));
  }

  @Test
  void theDescendingPassRecoversABoundThatWideningLost() throws Exception {
    Model model =
        Fixtures.model(
            """
        (declare-fun x () Int) (declare-fun y () Int)
        (define-fun a () Int (! x :next x1)) (define-fun b () Int (! y :next y1))
        (define-fun i () Bool (! (= x y 0) :init))
        (define-fun t () Bool (! (and (= x1 (ite (< x 100) (+ x 1) 0)) (= y1 (* 7 x))) :trans))
        """);
    assertTrue(
        texts(
                Fixtures.run(
                    Analysis.invariants(
                        model,
                        Fixtures.OPTIONS.domains(List.of("interval")).partitions(List.of("none")))))
            .contains("y <= 700"));
  }

  @Test
  void aStrictRealBoundStaysStrict() throws Exception {
    Model model = Model.read(Fixtures.CASES.resolve("vmt/real_strict_bounds.vmt"));
    assertTrue(
        texts(
                Fixtures.run(
                    Analysis.invariants(model, Fixtures.OPTIONS.domains(List.of("interval")))))
            .containsAll(List.of("0 < r", "r < 1")));
  }

  @Test
  void theStrengthenedModelIsProvedByInductionAlone() throws Exception {
    Analysis analysis = Analysis.invariants(model("double-counter.vmt"), Fixtures.OPTIONS);
    Fixtures.run(analysis);
    assertEquals(
        "safe",
        Fixtures.verdicts(
            Fixtures.model(analysis.strengthenedModel()),
            Fixtures.OPTIONS.engines(List.of("kind"))));
  }
}
