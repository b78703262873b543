package dev.invstream.domain.polynomial;

import dev.invstream.term.Rational;
import java.math.BigInteger;
import java.util.Optional;

/**
 * Arithmetic modulo a prime. Elimination over the rationals makes numbers of thousands of digits on
 * its way to short ones; here all stay one word, and short fractions can be read back at the end.
 */
final class PrimeField {
  private static final long PRIME = (1L << 50) - 27;
  private static final BigInteger MODULUS = BigInteger.valueOf(PRIME);
  private static final double RECIPROCAL = 1.0 / PRIME;

  /** Their product is far below the prime, so few numbers look like a fraction by chance. */
  private static final long MAX_NUMERATOR = 1L << 28;

  private static final long MAX_DENOMINATOR = 1L << 14;

  private PrimeField() {}

  static long of(Rational number) {
    long numerator = number.numerator().mod(MODULUS).longValue();
    return number.isInteger()
        ? numerator
        : multiplyAdd(numerator, inverse(number.denominator().mod(MODULUS).longValue()), 0);
  }

  /** {@code a b + c}. The quotient is off by at most one, and the products may wrap. */
  static long multiplyAdd(long a, long b, long c) {
    long quotient = (long) (RECIPROCAL * (double) a * (double) b);
    long sum = a * b - quotient * PRIME + c;
    while (sum >= PRIME) {
      sum -= PRIME;
    }
    return sum < 0 ? sum + PRIME : sum;
  }

  static long negate(long a) {
    return a == 0 ? 0 : PRIME - a;
  }

  /** Zero for zero. */
  static long inverse(long a) {
    return a == 0 ? 0 : BigInteger.valueOf(a).modInverse(MODULUS).longValue();
  }

  /** The short fraction with this residue, if there is one (Wang's reconstruction). */
  static Optional<Rational> fraction(long residue) {
    long[] previous = {PRIME, 0};
    long[] current = {residue, 1};
    while (current[0] > MAX_NUMERATOR) {
      long quotient = previous[0] / current[0];
      long[] next = {previous[0] - quotient * current[0], previous[1] - quotient * current[1]};
      previous = current;
      current = next;
    }
    return Math.abs(current[1]) > MAX_DENOMINATOR
        ? Optional.empty()
        : Optional.of(Rational.of(current[0]).divide(Rational.of(current[1])));
  }
}
