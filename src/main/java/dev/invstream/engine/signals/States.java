package dev.invstream.engine.signals;

/**
 * Up to 64 states, one in each lane.
 *
 * @param words for each bit of a signal, the lanes in which it is set; node 0 is false
 * @param lanes the lanes that hold a state
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record States(long[] words, long lanes) {
  /**
   * The lanes in which a literal is true: {@code 2n} for node n, and {@code 2n + 1} for its
   * negation.
   */
  long where(int literal) {
    return (words[literal >> 1] ^ -(literal & 1)) & lanes;
  }

  States in(long some) {
    return new States(words, lanes & some);
  }

  /** The value in the first of these lanes, of a signal of at most 64 bits. */
  long value(Signal signal, long some) {
    int lane = Long.numberOfTrailingZeros(some);
    long value = 0;
    for (int i = 0; i < signal.width(); i++) {
      value |= (words[signal.first() + i] >>> lane & 1) << i;
    }
    return value;
  }

  /** The lanes in which the signal has the value. */
  long whereEqual(Signal signal, long value) {
    long equal = lanes;
    for (int i = 0; i < signal.width(); i++) {
      equal &= ~words[signal.first() + i] ^ -(value >>> i & 1);
    }
    return equal;
  }
}
