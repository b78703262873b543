package dev.invstream.engine.accelerate;

import dev.invstream.term.Rational;
import java.math.BigInteger;

/**
 * What a term is worth in the rounds 0, 1, 2 and so on: {@code start + slope * round}, in the first
 * {@code rounds} of them. A formula is 0 or 1, and a word is its unsigned reading.
 */
record Line(Rational start, Rational slope, long rounds) {
  static final long FOR_EVER = Long.MAX_VALUE;
  static final Line UNKNOWN = new Line(Rational.ZERO, Rational.ZERO, 0);

  static Line constant(Rational value) {
    return new Line(value, Rational.ZERO, FOR_EVER);
  }

  static Line truth(boolean value, long rounds) {
    return new Line(value ? Rational.ONE : Rational.ZERO, Rational.ZERO, rounds);
  }

  boolean isTrue() {
    return start.signum() != 0;
  }

  boolean isFlat() {
    return slope.signum() == 0;
  }

  Line atMost(long limit) {
    return limit < rounds ? new Line(start, slope, limit) : this;
  }

  Line not() {
    return truth(!isTrue(), rounds);
  }

  Line plus(Line other) {
    return new Line(start.add(other.start), slope.add(other.slope), Math.min(rounds, other.rounds));
  }

  Line minus(Line other) {
    return plus(other.times(Rational.MINUS_ONE));
  }

  Line times(Rational factor) {
    return new Line(start.multiply(factor), slope.multiply(factor), rounds);
  }

  Line times(Line other) {
    if (other.isFlat()) {
      return times(other.start).atMost(other.rounds);
    }
    return other.times(start).atMost(isFlat() ? rounds : Math.min(rounds, 1));
  }

  /** The remainder, up to where it wraps: rising or falling, whichever lasts longer. */
  Line modulo(Rational modulus) {
    Rational rest = remainder(start, modulus);
    Rational up = remainder(slope, modulus);
    if (up.signum() == 0) {
      return new Line(rest, up, rounds);
    }
    Rational down = modulus.subtract(up);
    long rising = clamp(modulus.subtract(rest).divide(up).ceiling());
    long falling = clamp(rest.divide(down).floor().add(BigInteger.ONE));
    return new Line(rest, rising >= falling ? up : down.negate(), Math.max(rising, falling))
        .atMost(rounds);
  }

  /** Whether this is at most zero. */
  Line isNotPositive() {
    boolean holds = start.signum() <= 0;
    if (holds ? slope.signum() <= 0 : slope.signum() >= 0) {
      return truth(holds, rounds);
    }
    Rational root = start.divide(slope).negate();
    return truth(holds, clamp(holds ? root.floor().add(BigInteger.ONE) : root.ceiling()))
        .atMost(rounds);
  }

  Line isZero() {
    if (isFlat() || start.signum() == 0) {
      return truth(start.signum() == 0, isFlat() ? rounds : Math.min(rounds, 1));
    }
    Rational root = start.divide(slope).negate();
    return truth(false, root.isInteger() && root.signum() > 0 ? clamp(root.floor()) : FOR_EVER)
        .atMost(rounds);
  }

  private static Rational remainder(Rational value, Rational modulus) {
    return value.subtract(modulus.multiply(Rational.of(value.divide(modulus).floor())));
  }

  private static long clamp(BigInteger count) {
    return count.bitLength() < Long.SIZE ? count.longValue() : FOR_EVER;
  }
}
