package dev.invstream.engine.bit;

import dev.invstream.circuit.Circuit;
import java.util.Arrays;
import java.util.Random;

/** How often each latch has been in a lemma of late. Those that have not are dropped first. */
final class Activity {
  private static final float RESCALE_ABOVE = 1e20f;

  private final float[] scores;
  private float bump = 1;

  /** A seed other than 0 breaks the first ties at random. */
  Activity(Circuit circuit, int seed) {
    scores = new float[circuit.aig().size()];
    if (seed != 0) {
      Random random = new Random(seed);
      Arrays.stream(circuit.latches()).forEach(latch -> scores[latch] = random.nextFloat());
    }
  }

  /** The literals, least active first. */
  int[] sorted(int[] literals) {
    long[] keyed = new long[literals.length];
    for (int i = 0; i < keyed.length; i++) {
      keyed[i] = (long) Float.floatToRawIntBits(scores[literals[i] >> 1]) << 32 | literals[i];
    }
    Arrays.sort(keyed);
    int[] sorted = new int[keyed.length];
    for (int i = 0; i < keyed.length; i++) {
      sorted[i] = (int) keyed[i];
    }
    return sorted;
  }

  void bump(int[] literals) {
    for (int literal : literals) {
      scores[literal >> 1] += bump;
    }
    bump /= Tuning.USED.activityDecay();
    if (bump > RESCALE_ABOVE) {
      for (int i = 0; i < scores.length; i++) {
        scores[i] /= bump;
      }
      bump = 1;
    }
  }
}
