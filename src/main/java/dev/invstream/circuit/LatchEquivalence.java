package dev.invstream.circuit;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigMap;
import dev.invstream.aig.AigSolver;
import dev.invstream.aig.EquivalenceClasses;
import dev.invstream.sat.IntList;
import dev.invstream.solver.Answer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Finds latches that are constant, equal or opposite in all reachable states, after van Eijk: guess
 * classes from random runs, and split them until they are inductive together.
 */
public final class LatchEquivalence {
  private final Circuit circuit;
  private final Aig aig;
  private final Lanes lanes;
  private final SplittableRandom random = new SplittableRandom(1);

  private final EquivalenceClasses classes;

  private LatchEquivalence(Circuit circuit) {
    this.circuit = circuit;
    aig = circuit.aig();
    lanes = new Lanes(circuit);
    classes = new EquivalenceClasses(aig.size());
    for (int latch : circuit.latches()) {
      if (circuit.reset(latch) != Circuit.FREE) {
        classes.guess(latch, circuit.reset(latch));
      }
    }
  }

  /** Merges the latches that are proved equal; none if {@code giveUp} says so first. */
  public static void merge(Circuit circuit, BooleanSupplier giveUp) {
    LatchEquivalence search = new LatchEquivalence(circuit);
    search.simulateFromReset(giveUp);
    while (!search.classes.isEmpty() && !giveUp.getAsBoolean()) {
      if (search.isInductive(giveUp)) {
        circuit.merge(search.classes.leaders());
        return;
      }
    }
  }

  private void simulateFromReset(BooleanSupplier giveUp) {
    lanes.reset(latch -> random.nextLong());
    for (int step = 0;
        step < Tuning.USED.latchSteps() && !classes.isEmpty() && !giveUp.getAsBoolean();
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
    lanes.advance();
    classes.split(lanes::get, -1);
  }

  /** Assumes all guesses by substituting them, and tests each in the next state. */
  private boolean isInductive(BooleanSupplier giveUp) {
    Map<Integer, Integer> assumed = classes.leaders();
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
      if (!classes.isFollower(latch)) {
        continue;
      }
      int guess = classes.leader(latch);
      differ.clear();
      differ.add(
          scratch.xor(
              copy.apply(circuit.next(2 * latch)),
              guess <= Aig.TRUE ? guess : copy.apply(circuit.next(guess))));
      int limit = solver.conflicts() + Tuning.USED.latchConflicts();
      Answer answer =
          differ.last() == Aig.FALSE
              ? Answer.UNSAT
              : solver.solve(differ, () -> solver.conflicts() > limit);
      if (answer == Answer.SAT) {
        load(solver, leaves, assumed);
        advance();
      } else if (answer == Answer.UNKNOWN) {
        classes.release(latch);
      }
      if (giveUp.getAsBoolean()) {
        return false;
      }
    }
    return assumed.equals(classes.leaders());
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
