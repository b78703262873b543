package dev.invstream.circuit;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigMap;
import dev.invstream.aig.AigSolver;
import dev.invstream.sat.IntList;
import dev.invstream.solver.Answer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Finds latches that are constant, equal or opposite in all reachable states, after van Eijk: guess
 * classes from random runs, and split them until they are inductive together.
 */
public final class LatchEquivalence {
  private static final int RANDOM_STEPS = 200;
  private static final int CONFLICTS_PER_PAIR = 500;

  private final Circuit circuit;
  private final Aig aig;
  private final Lanes lanes;
  private final SplittableRandom random = new SplittableRandom(1);

  /** Each candidate latch's node, and the literal that it is thought to equal. */
  private Map<Integer, Integer> guesses = new LinkedHashMap<>();

  private LatchEquivalence(Circuit circuit) {
    this.circuit = circuit;
    aig = circuit.aig();
    lanes = new Lanes(circuit);
    for (int latch : circuit.latches()) {
      if (circuit.reset(latch) != Circuit.FREE) {
        guesses.put(latch, circuit.reset(latch));
      }
    }
  }

  /** Merges the latches that are proved equal; none if {@code giveUp} says so first. */
  public static void merge(Circuit circuit, BooleanSupplier giveUp) {
    LatchEquivalence search = new LatchEquivalence(circuit);
    search.simulateFromReset(giveUp);
    while (!search.guesses.isEmpty() && !giveUp.getAsBoolean()) {
      if (search.isInductive(giveUp)) {
        circuit.merge(search.guesses);
        return;
      }
    }
  }

  private void simulateFromReset(BooleanSupplier giveUp) {
    for (int latch : circuit.latches()) {
      lanes.set(
          latch, circuit.reset(latch) == Circuit.FREE ? random.nextLong() : -circuit.reset(latch));
    }
    for (int step = 0;
        step < RANDOM_STEPS && !guesses.isEmpty() && !giveUp.getAsBoolean();
        step++) {
      for (int input : circuit.inputs()) {
        lanes.set(input, biasedWord());
      }
      advance();
    }
  }

  /** Some lanes are mostly 0 and some mostly 1, since a reset input must rest to get anywhere. */
  private long biasedWord() {
    long rare = -1;
    for (int i = 0; i < 4; i++) {
      rare &= random.nextLong();
    }
    return (random.nextLong() & 0xffffffffL)
        | (rare & 0xffff00000000L)
        | (~rare & 0xffff000000000000L);
  }

  /** Moves 64 states one step on, and splits the classes that their successors tell apart. */
  private void advance() {
    lanes.evaluate();
    int[] latches = circuit.latches();
    lanes.set(
        latches,
        Arrays.stream(latches).mapToLong(latch -> lanes.get(circuit.next(2 * latch))).toArray());
    Map<Integer, Integer> refined = new LinkedHashMap<>();
    Map<List<Long>, Integer> leaders = new HashMap<>();
    guesses.forEach(
        (latch, guess) -> {
          long difference = lanes.get(2 * latch) ^ lanes.get(guess);
          if (difference == 0) {
            refined.put(latch, guess);
            return;
          }
          Integer leader =
              leaders.putIfAbsent(List.of((long) guess >> 1, difference), 2 * latch + (guess & 1));
          if (leader != null) {
            refined.put(latch, leader ^ (guess & 1));
          }
        });
    guesses = refined;
  }

  /** Assumes all guesses by substituting them, and tests each in the next state. */
  private boolean isInductive(BooleanSupplier giveUp) {
    Map<Integer, Integer> assumed = new LinkedHashMap<>(guesses);
    Aig scratch = new Aig();
    Map<Integer, Integer> leaves = new HashMap<>(Map.of(0, Aig.FALSE));
    AigMap copy =
        new AigMap(
            aig,
            leaf -> {
              int literal = assumed.getOrDefault(leaf, 2 * leaf);
              return leaves.computeIfAbsent(literal >> 1, node -> scratch.leaf()) ^ (literal & 1);
            },
            scratch::and);
    AigSolver solver = new AigSolver(scratch);
    for (int constraint : circuit.constraints()) {
      solver.add(copy.apply(constraint));
    }
    IntList differ = new IntList();
    for (int latch : assumed.keySet()) {
      Integer guess = guesses.get(latch);
      if (guess == null) {
        continue;
      }
      differ.clear();
      differ.add(
          scratch.xor(
              copy.apply(circuit.next(2 * latch)),
              guess <= Aig.TRUE ? guess : copy.apply(circuit.next(guess))));
      int limit = solver.conflicts() + CONFLICTS_PER_PAIR;
      Answer answer =
          differ.last() == Aig.FALSE
              ? Answer.UNSAT
              : solver.solve(differ, () -> solver.conflicts() > limit);
      if (answer == Answer.SAT) {
        load(solver, leaves, assumed);
        advance();
      } else if (answer == Answer.UNKNOWN) {
        guesses.remove(latch);
      }
      if (giveUp.getAsBoolean()) {
        return false;
      }
    }
    return assumed.equals(guesses);
  }

  /** Puts the model in every lane, with random values for what it leaves open. */
  private void load(AigSolver solver, Map<Integer, Integer> leaves, Map<Integer, Integer> assumed) {
    for (int[] group : List.of(circuit.inputs(), circuit.latches())) {
      for (int leaf : group) {
        Integer image = leaves.get(leaf);
        int value = image == null ? -1 : solver.value(image);
        lanes.set(leaf, value < 0 ? random.nextLong() : -value);
      }
    }
    assumed.forEach((latch, guess) -> lanes.set(latch, lanes.get(guess)));
  }
}
