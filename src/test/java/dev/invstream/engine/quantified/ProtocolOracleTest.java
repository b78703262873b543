package dev.invstream.engine.quantified;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.certify.Checker;
import dev.invstream.certify.Finding;
import dev.invstream.domain.quantified.Vocabulary;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.Goals;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.LemmaStore;
import dev.invstream.engine.Problem;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.Certificate;
import dev.invstream.system.Evidence;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomProtocol;
import dev.invstream.testing.Unscheduled;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The quantified engines on seeded random protocols, against the enumeration of small instances.
 */
class ProtocolOracleTest {
  private static final int SEEDS = Integer.getInteger("oracle.seeds", 8);
  private static final int MAX_SIZE = 3;

  /** Takes all evidence, once the checker has. */
  private static final class Judge implements Goals {
    private final TransitionSystem system;
    private final List<Evidence> found = new ArrayList<>();

    Judge(TransitionSystem system) {
      this.system = system;
    }

    @Override
    public List<Property.Invariant> open() {
      return found.isEmpty() ? system.invariants() : List.of();
    }

    @Override
    public boolean prove(Certificate certificate) {
      return take(certificate);
    }

    @Override
    public boolean refute(Trace trace) {
      return take(trace);
    }

    private boolean take(Evidence evidence) {
      assertEquals(
          Finding.Status.VALID,
          Checker.check(system, evidence, () -> new Z3().create(system.terms(), 0)).status());
      return found.add(evidence);
    }

    @Override
    public void giveUp(String reason) {}
  }

  private static List<Lemma> run(Engine engine, TransitionSystem system, Goals goals) {
    LemmaStore lemmas = new LemmaStore(news -> {});
    try (Unscheduled resources = new Unscheduled(system.terms())) {
      engine.run(new Context(Problem.of(system, Optional.empty()), lemmas, goals, resources));
    }
    return lemmas.since(0);
  }

  @Test
  void everyVerdictAgreesWithTheSmallInstances() throws Exception {
    Set<Boolean> outcomes = new HashSet<>();
    for (int seed = 0; seed < 2 * SEEDS; seed++) {
      RandomProtocol random = new RandomProtocol(seed);
      TransitionSystem system = Fixtures.system(random.vmt());
      Judge judge = new Judge(system);
      run(new QuantifiedIc3(), system, judge);
      assertEquals(1, judge.found.size(), random.vmt());
      if (judge.found.get(0) instanceof Trace trace) {
        int size = trace.scenario().orElseThrow().elements().values().iterator().next().size();
        assertTrue(size > MAX_SIZE || !random.isSafe(size), random.vmt());
      } else {
        assertTrue(IntStream.rangeClosed(1, MAX_SIZE).allMatch(random::isSafe), random.vmt());
      }
      outcomes.add(judge.found.get(0) instanceof Trace);
    }
    assertEquals(Set.of(true, false), outcomes);
  }

  @Test
  void everyClauseHoldsInEveryReachableState() throws Exception {
    Engine engine =
        new Quantified(List.of(new Tuning.Stage(Vocabulary.Level.PROJECTIONS, 2, 2, 2)));
    int clauses = 0;
    for (int seed = 0; seed < SEEDS; seed += 2) {
      RandomProtocol random = new RandomProtocol(seed);
      List<Lemma> lemmas = run(engine, Fixtures.system(random.vmt()), Goals.NONE);
      clauses += lemmas.size();
      for (int size = 1; size <= MAX_SIZE; size++) {
        for (RandomProtocol.State state : random.reachable(size)) {
          for (Lemma lemma : lemmas) {
            assertTrue(
                RandomProtocol.holds(lemma.formula(), state),
                () -> lemma + " fails in " + state + " of\n" + random.vmt());
          }
        }
      }
    }
    assertTrue(clauses > 0);
  }
}
