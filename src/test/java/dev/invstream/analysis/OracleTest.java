package dev.invstream.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.certify.Checker;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.InvariantStream;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Rational;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomSystem;
import dev.invstream.testing.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded random systems against explicit enumeration. A failure names its seed and its model. */
class OracleTest {
  /** More seeds for a longer hunt: {@code -Doracle.seeds=500}. */
  private static final int SEEDS = Integer.getInteger("oracle.seeds", 12);

  @TempDir Path folder;

  private static RandomSystem system(int seed, String salt, boolean wordsOnly) {
    return new RandomSystem(
        seed + 1000 * Math.floorMod(salt.hashCode(), 1000),
        wordsOnly || seed % 4 >= 2,
        seed % 3 == 0 ? 3 : 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "boolean",
        "interval",
        "congruence",
        "equality",
        "octagon",
        "polyhedra",
        "interval,congruence,equality"
      })
  void everyStreamedInvariantHoldsInEveryReachableState(String domains) throws Exception {
    assertStreamsHold(
        domains,
        Fixtures.OPTIONS.domains(domains.isEmpty() ? List.of() : List.of(domains.split(","))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"octagon", "polyhedra"})
  void elinaStreamsOnlyInvariants(String domain) throws Exception {
    Fixtures.elina(name -> {});
    assertStreamsHold(domain, Fixtures.OPTIONS.library("elina").domains(List.of(domain)));
  }

  private void assertStreamsHold(String salt, Options options) throws Exception {
    int streamed = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomSystem random = system(seed, salt, false);
      List<Event> events =
          Fixtures.run(
              Analysis.invariants(
                  Fixtures.model(random.vmt("invar")), options.timeout(Duration.ofMillis(600))));
      assertSoundStream(random, events);
      streamed += Fixtures.formulas(events).size();
    }
    assertTrue(streamed > SEEDS, "only " + streamed + " invariants");
  }

  /** The invariants hold, each says something new, and each batch is inductive as it claims. */
  private static void assertSoundStream(RandomSystem random, List<Event> events) throws Exception {
    String text = random.vmt("invar");
    TransitionSystem system = Fixtures.system(text);
    Terms terms = system.terms();
    List<InvariantStream.Batch> batches = new ArrayList<>();
    SolverFactory z3 = new Z3();
    try (Solver earlier = z3.create(terms, 0)) {
      for (Event.Invariants batch : Fixtures.only(Event.Invariants.class, events)) {
        batches.add(new InvariantStream.Batch(new ArrayList<>(), batch.k()));
        for (Event.Formula formula : batch.formulas()) {
          Term invariant = Fixtures.term(system, formula.smt());
          for (int[] state : random.reachableStates()) {
            Term value =
                new Substitution(
                        terms,
                        variable ->
                            terms.constant(
                                Rational.of(state[RandomSystem.STATE.indexOf(variable.name())]),
                                variable.sort()))
                    .apply(invariant);
            assertTrue(
                value.isTrue(),
                () -> formula + " fails in " + Arrays.toString(state) + " of\n" + text);
          }
          assertEquals(
              Answer.SAT,
              earlier.check(List.of(terms.not(invariant))),
              () -> formula + " is not new in\n" + text);
          earlier.add(invariant);
          batches.get(batches.size() - 1).formulas().add(invariant);
        }
      }
      assertTrue(
          Checker.check(system, new InvariantStream(batches), () -> z3.create(terms, 0)).isValid(),
          text);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "default,z3",
    "default,cvc5",
    "ic3,z3",
    "ic3,cvc5",
    "spacer,z3",
    "bit-ic3,z3",
    "bit-ic3-plain,z3",
    "bit-ic3-thorough,z3",
    "bit-ic3-abstract,z3",
    "ic3,bit"
  })
  void completeEnginesDecideEveryPropertyRightly(String engine, String solver) throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomSystem random =
          system(seed, engine + solver, engine.startsWith("bit") || solver.equals("bit"));
      Options options =
          Fixtures.OPTIONS
              .solver(solver)
              .engines(engine.equals("default") ? List.of() : List.of(engine));
      assertEquals(random.safetyVerdicts(), decide(random, "invar", options), random.vmt("invar"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "absint,",
    "absint-backward,",
    "bmc,",
    "simulation,",
    "kind,",
    "bit-bmc,",
    "bit-leap,",
    "bit-simulation,",
    "bit-kind,",
    "absint,boolean",
    "absint,interval",
    "absint,congruence",
    "absint,equality",
    "absint,octagon",
    "absint,polyhedra"
  })
  void incompleteEnginesAreNeverWrongAndSometimesDecide(String engine, String domain)
      throws Exception {
    int decided = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomSystem random = system(seed, engine, engine.startsWith("bit"));
      Options options =
          Fixtures.OPTIONS
              .engines(List.of(engine))
              .domains(domain == null ? List.of() : List.of(domain))
              .timeout(Duration.ofMillis(300));
      String[] found = decide(random, "invar", options).split(",");
      String[] expected = random.safetyVerdicts().split(",");
      for (int i = 0; i < expected.length; i++) {
        assertTrue(found[i].equals("unknown") || found[i].equals(expected[i]), random.vmt("invar"));
        decided += found[i].equals("unknown") ? 0 : 1;
      }
    }
    assertTrue(decided > 0);
  }

  @Test
  void livenessAgreesWithTheSearchForCycles() throws Exception {
    Set<String> seen = new HashSet<>();
    for (int seed = 0; seed < 2 * SEEDS; seed++) {
      RandomSystem random = system(seed, "live", false);
      assertEquals(
          random.livenessVerdicts(), decide(random, "live", Fixtures.OPTIONS), random.vmt("live"));
      seen.addAll(List.of(random.livenessVerdicts().split(",")));
    }
    assertEquals(Set.of("safe", "unsafe"), seen);
  }

  @ParameterizedTest
  @CsvSource({
    "VMT,invar",
    "BTOR2,invar",
    "AIGER,invar",
    "AAG,invar",
    "VMT,live",
    "BTOR2,live",
    "AIGER,live"
  })
  void conversionKeepsTheVerdictsThereAndBack(Model.Format format, String kind) throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomSystem random = system(seed, format.name(), true);
      String expected = kind.equals("live") ? random.livenessVerdicts() : random.safetyVerdicts();
      Model there = Fixtures.model(Fixtures.model(random.vmt(kind)).convert(format));
      assertEquals(expected, Fixtures.verdicts(there, Fixtures.OPTIONS), random.vmt(kind));
      assertEquals(
          expected,
          Fixtures.verdicts(Fixtures.model(there.convert(Model.Format.VMT)), Fixtures.OPTIONS),
          random.vmt(kind));
    }
  }

  @Test
  void z3SolvesTheHornFormToTheSameVerdict() throws Exception {
    Fixtures.needs("z3");
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomSystem random = system(seed, "horn", false);
      Path horn =
          Files.write(
              folder.resolve("horn"),
              Fixtures.model(random.vmt("invar")).convert(Model.Format.HORN));
      assertEquals(
          random.safetyVerdicts().contains("unsafe") ? "unsat" : "sat",
          Shell.of(Shell.builder("z3", "-smt2", horn)).out().strip(),
          random.vmt("invar"));
    }
  }

  /** The verdicts, each with evidence that another solver accepts, after a sound stream. */
  private String decide(RandomSystem random, String kind, Options options) throws Exception {
    Model model = Fixtures.model(random.vmt(kind));
    Path evidence = Files.createTempDirectory(folder, "evidence");
    List<Event> events = Fixtures.run(Analysis.check(model, options.evidence(evidence)));
    assertSoundStream(random, events);
    String verdicts = Fixtures.verdicts(model, events);
    assertEquals(verdicts.split("safe", -1).length - 1, Fixtures.certifyAll(model, evidence));
    return verdicts;
  }
}
