package dev.invstream.domain.congruence;

import dev.invstream.domain.Constraint;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a congruence with short coefficients. */
final class Residues {
  private Residues() {}

  /**
   * That the form, whose numbers are rational, is whole wherever its integer summands are; empty if
   * it always is. It must be whole somewhere.
   */
  static Optional<Constraint.Divides> whole(Linear form) {
    BigInteger modulus = denominator(form);
    Linear scaled = form.times(Rational.of(modulus));
    return IntStream.rangeClosed(1, Tuning.DEFAULT.multipliers())
        .mapToObj(BigInteger::valueOf)
        .filter(unit -> unit.compareTo(modulus) < 0 && unit.gcd(modulus).equals(BigInteger.ONE))
        .flatMap(unit -> Stream.of(unit, unit.negate()))
        .map(unit -> nearestZero(scaled.times(Rational.of(unit)), modulus))
        .filter(each -> each.coefficient(each.coefficients().firstKey()).signum() > 0)
        .min(Comparator.comparing(Residues::length))
        .map(shortest -> new Constraint.Divides(modulus, shortest));
  }

  /** The least number that makes all coefficients whole. */
  static BigInteger denominator(Linear form) {
    return form.coefficients().values().stream()
        .map(Rational::denominator)
        .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
  }

  private static Rational length(Linear form) {
    return form.coefficients().values().stream()
        .map(Rational::abs)
        .reduce(Rational.ZERO, Rational::add);
  }

  private static Linear nearestZero(Linear form, BigInteger modulus) {
    SortedMap<Term, Rational> coefficients = new TreeMap<>(form.coefficients());
    coefficients.replaceAll((term, coefficient) -> nearestZero(coefficient, modulus));
    coefficients.values().removeIf(coefficient -> coefficient.signum() == 0);
    return new Linear(coefficients, nearestZero(form.constant().negate(), modulus).negate());
  }

  private static Rational nearestZero(Rational number, BigInteger modulus) {
    BigInteger residue = number.numerator().mod(modulus);
    return Rational.of(
        residue.shiftLeft(1).compareTo(modulus) > 0 ? residue.subtract(modulus) : residue);
  }
}
