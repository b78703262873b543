package dev.invstream.domain.elina;

/**
 * What ELINA is trusted with, for one of its domains.
 *
 * @param bits the longest coordinate or coefficient that it is given
 * @param inequalities an element with more is not grown any further in ELINA
 * @param batch the most points that are joined before the element is read out
 * @param widenings the most in one chain, since ELINA's alone need not end it
 * @param slowMillis an element whose batch took longer is not grown any further in ELINA
 */
record Tuning(int bits, int inequalities, int batch, int widenings, long slowMillis) {
  /** Sums of such numbers, and their halves, are exact as doubles in any rounding mode. */
  static final Tuning OCTAGONS = new Tuning(29, Integer.MAX_VALUE, 256, 400, 1000);

  /** Faces can multiply with each point, and nothing interrupts a join. */
  static final Tuning POLYHEDRA = new Tuning(15, 40, 4, 400, 100);
}
