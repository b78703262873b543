package dev.invstream.domain.congruence;

import java.math.BigInteger;

/**
 * The tunable numbers of the congruence domains.
 *
 * @param smoothModulus a larger modulus is mostly chance and slows the solver, so widening keeps
 *     only its part in this number
 * @param wordCoefficientBits widening drops a relation among words with a longer coefficient, which
 *     would cost the solver a multiplier
 * @param multipliers a congruence is multiplied by the units up to this, to find short coefficients
 */
record Tuning(BigInteger smoothModulus, int wordCoefficientBits, int multipliers) {
  static final Tuning DEFAULT = new Tuning(BigInteger.valueOf(240), 8, 15);
}
