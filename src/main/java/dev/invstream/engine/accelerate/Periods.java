package dev.invstream.engine.accelerate;

import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * Guesses the periods with which a run adds constants. Each step is reduced to a fingerprint that
 * is linear in its numbers, so equal differences of steps are equal differences of fingerprints.
 */
final class Periods {
  /** It clears the usual denominators, which keeps the fingerprint of a real linear. */
  private static final Rational SCALE = Rational.of(1024L * 81 * 15_625 * 7 * 11 * 13);

  private static final int WINDOW = 4 * Tuning.USED.maxPeriod();

  /** The fingerprints of the last steps, each at its number modulo the window. */
  private long[] prints = new long[0];

  private long length;

  void add(Map<Term, Term> step) {
    long print = 0;
    for (Map.Entry<Term, Term> entry : step.entrySet()) {
      Term value = entry.getValue();
      long number =
          !value.isConst()
              ? mix(value.id())
              : (value.sort().isReal() ? value.value().multiply(SCALE) : value.value())
                  .floor()
                  .longValue();
      print += number * (mix(entry.getKey().id()) | 1);
    }
    set(length++, print);
  }

  /** Goes on for so many steps as in the last period. */
  void repeat(int period, long count) {
    long growth = back(0) - back(period);
    long[] pattern = new long[period];
    Arrays.setAll(pattern, phase -> back(period - 1 - phase));
    for (long offset = Math.max(0, count - WINDOW); offset < count; offset++) {
      set(length + offset, pattern[(int) (offset % period)] + growth * (offset / period + 1));
    }
    length += count;
  }

  /** The periods of the last two rounds, longest first, without those that a shorter explains. */
  List<Integer> upTo(int limit) {
    List<Integer> found = new ArrayList<>();
    List<Long> spans = new ArrayList<>();
    long known = Math.min(length - 1, 2L * limit);
    for (int period = 1; 2L * period <= known; period++) {
      long growth = back(0) - back(period);
      boolean isNew = growth == back(period) - back(2L * period);
      for (int i = 0; isNew && i < found.size(); i++) {
        isNew = period % found.get(i) != 0 || spans.get(i) < 2L * period;
      }
      long span = period;
      while (isNew && span < known && back(span + 1 - period) - back(span + 1) == growth) {
        span++;
      }
      if (span >= 2L * period) {
        found.add(period);
        spans.add(span);
      }
    }
    Collections.reverse(found);
    return found;
  }

  private long back(long steps) {
    return prints[(int) ((length - 1 - steps) % WINDOW)];
  }

  private void set(long step, long print) {
    int index = (int) (step % WINDOW);
    if (index >= prints.length) {
      prints = Arrays.copyOf(prints, Math.min(WINDOW, 2 * index + 64));
    }
    prints[index] = print;
  }

  private static long mix(long value) {
    long mixed = (value + 1) * 0x9E3779B97F4A7C15L;
    return (mixed ^ mixed >>> 29) * 0xBF58476D1CE4E5B9L;
  }
}
