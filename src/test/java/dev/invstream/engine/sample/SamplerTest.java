package dev.invstream.engine.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.engine.ProgramLocations;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomSystem;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The sampler's states against explicit enumeration, and its reach on each way of writing a step.
 */
class SamplerTest {
  private static List<List<Term>> sample(TransitionSystem system, int seed) {
    ProgramLocations locations =
        new ProgramLocations(system, ControlFlow.guess(system), system.terms().bool(true));
    Sampler sampler = new Sampler(system, locations, seed, () -> {});
    sampler.explore(200_000, 300);
    return sampler.samples().stream()
        .map(sample -> system.current().stream().map(sample::value).toList())
        .toList();
  }

  private static TransitionSystem counter(String sort, String init, String trans) throws Exception {
    return Fixtures.system(
        """
        (declare-fun x () %1$s) (declare-fun in () %1$s) (declare-fun c () Bool)
        (define-fun a () %1$s (! x :next x1))
        (define-fun i () Bool (! %2$s :init)) (define-fun t () Bool (! %3$s :trans))
        """
            .formatted(sort, init, trans));
  }

  private static Set<String> values(TransitionSystem system) {
    return sample(system, 0).stream()
        .map(state -> state.get(0).value().toString())
        .collect(Collectors.toSet());
  }

  @Test
  void everySampleIsReachableAndMostReachableStatesAreSampled() throws Exception {
    int reachable = 0;
    int sampled = 0;
    for (int seed = 0; seed < 40; seed++) {
      RandomSystem random = new RandomSystem(seed, seed % 2 == 0, 1);
      String text = random.vmt("invar");
      TransitionSystem system = Fixtures.system(text);
      Set<List<Term>> states = new HashSet<>();
      for (int[] state : random.reachableStates()) {
        states.add(
            system.current().stream()
                .map(
                    variable ->
                        system
                            .terms()
                            .constant(
                                Rational.of(state[RandomSystem.STATE.indexOf(variable.name())]),
                                variable.sort()))
                .toList());
      }
      List<List<Term>> samples = sample(system, seed);
      assertTrue(states.containsAll(samples), text);
      assertEquals(samples, sample(system, seed), "the same seed gives the same states");
      reachable += states.size();
      sampled += samples.size();
    }
    assertTrue(2 * sampled > reachable, sampled + " of " + reachable);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(= x1 (ite (< x 3) (+ x 1) 0))",
        "(or (and (< x 3) (= x1 (+ x 1))) (and (>= x 3) (= x1 0)))",
        "(and (= c (< x 3)) (or (not c) (= (- x1 x) 1)) (or c (= x1 0)))",
        "(and (=> (< x 3) (= (* 2 x1) (+ x x 2))) (=> (>= x 3) (= x1 0)))"
      })
  void aStepMayBeWrittenAsFunctionsCasesOrClauses(String trans) throws Exception {
    assertEquals(Set.of("0", "1", "2", "3"), values(counter("Int", "(= x 0)", trans)));
  }

  @Test
  void anInputIsGuessedWithinItsBounds() throws Exception {
    assertEquals(
        Set.of("0", "70001", "70002"),
        values(counter("Int", "(= x 0)", "(and (< 70000 in 70003) (= x1 in))")));
  }

  @Test
  void aRunEndsWhereNumbersExplodeOrNoValueCanBeComputed() throws Exception {
    assertEquals(6, values(counter("Int", "(= x 2)", "(= x1 (* x x))")).size());
    assertEquals(Set.of("0"), values(counter("Int", "(= x 0)", "(= x1 (div 1 x))")));
  }
}
