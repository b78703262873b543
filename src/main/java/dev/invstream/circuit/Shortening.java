package dev.invstream.circuit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Makes a counterexample shorter by leaving out stretches of steps, 64 guesses at a time. */
public final class Shortening {
  private final Circuit circuit;
  private final int bad;
  private final int[] inputs;
  private final Lanes lanes;
  private final SplittableRandom random = new SplittableRandom(1);

  public Shortening(Circuit circuit, int bad) {
    this.circuit = circuit;
    this.bad = bad;
    inputs = circuit.inputs();
    lanes = new Lanes(circuit);
  }

  /** The steps are as {@link Circuit#trace} takes them. The first one stays. */
  public List<BitSet> of(List<BitSet> steps, BooleanSupplier giveUp) {
    List<BitSet> best = steps;
    for (int failures = 0;
        failures < Tuning.USED.shorteningFailures()
            && best.size() > 2
            && !giveUp.getAsBoolean(); ) {
      List<BitSet> shorter = round(best);
      failures = shorter.size() < best.size() ? 0 : failures + 1;
      best = shorter;
    }
    return best;
  }

  private List<BitSet> round(List<BitSet> steps) {
    List<List<BitSet>> guesses = Stream.generate(() -> withGap(steps)).limit(Long.SIZE).toList();
    lanes.reset(latch -> steps.get(0).get(latch) ? -1 : 0);
    long alive = -1;
    for (int time = 0; alive != 0; time++) {
      long[] words = new long[inputs.length];
      for (int lane = 0; lane < Long.SIZE; lane++) {
        List<BitSet> guess = guesses.get(lane);
        alive &= time < guess.size() ? -1 : ~(1L << lane);
        for (int i = 0; i < inputs.length && (alive >> lane & 1) != 0; i++) {
          words[i] |= guess.get(time).get(inputs[i]) ? 1L << lane : 0;
        }
      }
      lanes.set(inputs, words);
      lanes.evaluate();
      alive &= lanes.all(circuit.constraints());
      long hits = alive & lanes.get(bad);
      if (hits != 0) {
        return guesses.get(Long.numberOfTrailingZeros(hits)).subList(0, time + 1);
      }
      lanes.advance();
    }
    return steps;
  }

  /** Gaps of all sizes, short ones most often. */
  private List<BitSet> withGap(List<BitSet> steps) {
    int length = (int) Math.pow(steps.size() - 1, random.nextDouble());
    int from = 1 + random.nextInt(steps.size() - 1 - length);
    List<BitSet> rest = new ArrayList<>(steps);
    rest.subList(from, from + length).clear();
    return rest;
  }
}
