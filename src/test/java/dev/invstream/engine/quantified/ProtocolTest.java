package dev.invstream.engine.quantified;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Options;
import dev.invstream.analysis.Result;
import dev.invstream.certify.Checker;
import dev.invstream.certify.Finding;
import dev.invstream.domain.quantified.Vocabulary;
import dev.invstream.engine.Context;
import dev.invstream.engine.Goals;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.LemmaStore;
import dev.invstream.engine.Problem;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.Property;
import dev.invstream.system.Scenario;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.Unscheduled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small protocols, whole and broken, through the whole run. */
class ProtocolTest {
  private static final Options OPTIONS =
      Fixtures.OPTIONS.timeout(Duration.ofMinutes(5)).doubleCheck(false);

  private static String protocol(String name) throws IOException {
    return Files.readString(
        name.equals("baton")
            ? Path.of("src/test/resources/protocols/baton.vmt")
            : Fixtures.BENCHMARKS.resolve("leader-election.vmt"));
  }

  private static Event.Verdict verdict(String text, Options options) throws Exception {
    return Fixtures.only(
            Event.Verdict.class, Fixtures.run(Analysis.check(Fixtures.model(text), options)))
        .get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "baton, quantified",
    "baton, quantified-ic3",
    "election, quantified",
    "election, quantified-ic3"
  })
  void eachEngineProvesAProtocolForEverySize(String name, String engine) throws Exception {
    assertEquals(Result.SAFE, verdict(protocol(name), OPTIONS.engines(List.of(engine))).result());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          baton    | (holds from)                      | true
          baton    | (distinct R by)                   | true
          baton    | (= last1 by)                      | true
          election | (not (voted voter))               | true
          election | (and (member N P) (member N Q))   | (member N P)
          election | (vote N winner)                   | (voted N)
          """)
  void aBrokenProtocolIsRefutedByARunOnWhichItsClausesHold(String name, String right, String wrong)
      throws Exception {
    String text = protocol(name).replace(right, wrong);
    TransitionSystem system = Fixtures.system(text);
    Terms terms = system.terms();
    Event.Verdict verdict = verdict(text, OPTIONS);
    assertEquals(Result.UNSAFE, verdict.result());

    LemmaStore lemmas = new LemmaStore(news -> {});
    try (Unscheduled resources = new Unscheduled(terms)) {
      new Quantified(List.of(new Tuning.Stage(Vocabulary.Level.GUARDS, 2, 3, 2)))
          .run(new Context(Problem.of(system, Optional.empty()), lemmas, Goals.NONE, resources));
    }
    Term clauses = terms.and(lemmas.since(0).stream().map(Lemma::formula).toList());
    Protocol protocol = Protocol.of(system);
    assertEquals(
        Optional.empty(),
        Counterexamples.find(
            protocol, new Property.Invariant("0", clauses), protocol.bounds(3), 5, () -> {}));
  }

  @Test
  void aCounterexampleTellsTheActionsOfTheSmallestInstance() throws Exception {
    List<String> lines =
        verdict(protocol("election").replace("(not (voted voter))", "true"), OPTIONS).trace();
    assertEquals(List.of("node = {node0, node1}", "quorum = {quorum0}"), lines.subList(0, 2));
    List<String> steps = lines.stream().filter(line -> line.startsWith("step")).toList();
    assertEquals(5, steps.size(), lines.toString());
    assertTrue(
        steps.get(1).matches("step 1: cast\\(voter = node., candidate = node.\\)"),
        lines.toString());
    assertTrue(lines.get(lines.size() - 1).matches("  leader\\(node.\\)"), lines.toString());
  }

  @Test
  void lemmasAreInstantiatedOnTheElementsOfAQuery() throws Exception {
    String text =
        """
        (declare-sort s 0) (declare-fun ok (s) Bool) (declare-fun i () s)
        (declare-fun a () s) (declare-fun good () Bool)
        (define-fun .a () s (! a :next a1)) (define-fun .g () Bool (! good :next good1))
        (define-fun i0 () Bool (! good :init true))
        (define-fun t () Bool (! (and (= a1 i) (= good1 (ok a))) :trans true))
        (define-fun p () Bool (! good :invar-property 0))
        """;
    TransitionSystem system = Fixtures.system(text);
    Term lemma = Fixtures.term(system, "(forall ((x s)) (ok x))");
    try (Unscheduled resources = new Unscheduled(system.terms());
        Solver solver =
            new Context(
                    Problem.of(system, Optional.empty()),
                    new LemmaStore(news -> {}),
                    Goals.NONE,
                    resources)
                .newSolverForLemmas()) {
      solver.add(lemma);
      Term denied = Fixtures.term(system, "(not (ok a))");
      Term idle = Fixtures.term(system, "good");
      assertEquals(Answer.UNSAT, solver.check(List.of(idle, denied)));
      assertEquals(List.of(denied), solver.core());
      assertEquals(Answer.SAT, solver.check(List.of(idle)));
    }
  }

  @Test
  void aScenarioThatIsNotARunIsRejected() throws Exception {
    TransitionSystem system = Fixtures.system(protocol("baton").replace("(holds from)", "true"));
    Protocol protocol = Protocol.of(system);
    Trace trace =
        Counterexamples.find(protocol, system.invariants().get(0), protocol.bounds(2), 5, () -> {})
            .orElseThrow();
    Scenario told = trace.scenario().orElseThrow();
    List<List<Term>> states = new ArrayList<>(told.states());
    states.set(1, states.get(0));
    Supplier<Solver> solvers = () -> new Z3().create(system.terms(), 0);
    assertEquals(Finding.Status.VALID, Checker.check(system, trace, solvers).status());
    assertEquals(
        Finding.Status.INVALID,
        Checker.check(
                system, trace.with(new Scenario(told.elements(), states, told.moves())), solvers)
            .status());
  }

  @Test
  void theStreamHasClausesInTheModelsNames() throws Exception {
    Analysis analysis =
        Analysis.invariants(
            Fixtures.model(protocol("baton")), OPTIONS.domains(List.of("quantified")));
    List<String> texts =
        Fixtures.formulas(Fixtures.run(analysis)).stream().map(Event.Formula::text).toList();
    assertTrue(
        texts.contains("forall R1, R2: runner. !(holds(R1) && flying(R2))"), texts.toString());
  }
}
