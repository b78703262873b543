package dev.invstream.engine.bit;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.aig.AigSolver;
import dev.invstream.circuit.Circuit;
import dev.invstream.format.aiger.AigerDesign;
import dev.invstream.sat.IntList;
import dev.invstream.solver.Answer;
import dev.invstream.testing.Circuits;
import dev.invstream.testing.RandomCircuit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

/** A step from the store answers its query as a solver's model would. */
class TransitionsTest {
  private static final int FRAMES = 4;

  private final Random random = new Random(1);

  private int[] cube(Circuit circuit, int size) {
    int[] latches = circuit.latches();
    return random
        .ints(0, latches.length)
        .distinct()
        .limit(size)
        .map(i -> 2 * latches[i] + random.nextInt(2))
        .toArray();
  }

  @Test
  void aStepThatIsFoundStartsInItsFrameAndEndsInTheCube() {
    int found = 0;
    for (int seed = 0; seed < 10; seed++) {
      found += ask(Circuits.of(AigerDesign.of(RandomCircuit.safe(seed, 2)).system()));
    }
    assertTrue(found > 1000, "only " + found + " were found");
  }

  /** More steps than the store holds, between queries and new lemmas. Counts the steps found. */
  private int ask(Circuit circuit) {
    Transitions store = new Transitions(circuit);
    List<AigSolver> solvers = new ArrayList<>();
    List<List<int[]>> excluded = new ArrayList<>();
    int found = 0;
    for (int round = 0; round < 12_000; round++) {
      if (round % 1000 == 0 && solvers.size() < FRAMES) {
        store.extend();
        solvers.add(new AigSolver(circuit.aig(), round % 2000 == 0));
        Arrays.stream(circuit.constraints()).forEach(solvers.get(solvers.size() - 1)::add);
        excluded.add(new ArrayList<>());
      }
      int frame = random.nextInt(solvers.size());
      if (round % 2500 == 2499) {
        int[] lost = cube(circuit, 3);
        store.exclude(lost, frame);
        solvers.subList(0, frame + 1).forEach(solver -> solver.add(new Cube(lost).clause()));
        excluded.subList(0, frame + 1).forEach(cubes -> cubes.add(lost));
      }
      int[] target = cube(circuit, 1 + random.nextInt(2));
      boolean outside = random.nextBoolean();
      if (store.find(target, frame, outside)) {
        IntPredicate holds =
            literal -> Circuits.evaluate(circuit, literal, leaf -> store.isTrue(2 * leaf));
        assertTrue(Arrays.stream(target).map(circuit::next).allMatch(holds));
        assertTrue(Arrays.stream(circuit.constraints()).allMatch(holds));
        assertFalse(outside && Arrays.stream(target).allMatch(holds));
        excluded.get(frame).forEach(lost -> assertFalse(Arrays.stream(lost).allMatch(holds)));
        found++;
      }
      IntList goals = new IntList();
      Arrays.stream(target).map(circuit::next).forEach(goals::add);
      if (solvers.get(frame).solve(goals, () -> false) == Answer.SAT) {
        store.add(solvers.get(frame), frame);
      }
    }
    return found;
  }
}
