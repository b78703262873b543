package dev.invstream.domain.polynomial;

import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.algebra.Ideal;
import dev.invstream.term.algebra.Monomial;
import dev.invstream.term.algebra.Polynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Tells a polynomial that relates its variables from a product of others. A product that is zero
 * only lists cases. That is mostly a trace of how far the runs got, and what is true of it
 * partitions say at less cost.
 */
final class Factors {
  private static final Polynomial ONE = Polynomial.of(Rational.ONE);

  private Factors() {}

  /** Exact for degree two. Above that, only a polynomial that is linear in some variable passes. */
  static boolean maySplit(Polynomial polynomial) {
    boolean linearInOne = false;
    for (Term variable : polynomial.variables()) {
      List<Polynomial> powers = byPower(polynomial, variable);
      if (hasFactorIn(polynomial, variable)
          || (powers.size() == 2
              && powers.get(1).degree() > 0
              && new Ideal(List.of(powers.get(1))).contains(powers.get(0)))) {
        return true;
      }
      linearInOne |= powers.size() == 2;
    }
    return !linearInOne && (polynomial.degree() > 2 || isSquare(discriminant(polynomial)));
  }

  /** Whether, as a polynomial in the other variables, its coefficients have a common divisor. */
  private static boolean hasFactorIn(Polynomial polynomial, Term variable) {
    Map<Monomial, Polynomial> coefficients = new TreeMap<>();
    for (Monomial monomial : polynomial.monomials()) {
      Monomial power = power(monomial, variable);
      Monomial rest = monomial.without(power);
      Polynomial sum = coefficients.getOrDefault(rest, Polynomial.ZERO);
      coefficients.put(rest, sum.plus(polynomial.coefficient(monomial), power, ONE));
    }
    return !new Ideal(List.copyOf(coefficients.values())).contains(ONE);
  }

  /** Up to a constant factor, and for a degree of at most two. */
  private static boolean isSquare(Polynomial polynomial) {
    return polynomial.degree() == 0 || discriminant(polynomial).isZero();
  }

  private static Polynomial discriminant(Polynomial quadratic) {
    List<Polynomial> powers = byPower(quadratic, quadratic.variables().first());
    Polynomial outer = powers.size() > 2 ? powers.get(0).times(powers.get(2)) : Polynomial.ZERO;
    return powers.get(1).times(powers.get(1)).minus(outer.times(Rational.of(4)));
  }

  /** The coefficients of the variable's powers, from the zeroth. */
  private static List<Polynomial> byPower(Polynomial polynomial, Term variable) {
    List<Polynomial> powers = new ArrayList<>();
    for (Monomial monomial : polynomial.monomials()) {
      Monomial power = power(monomial, variable);
      while (powers.size() <= power.degree()) {
        powers.add(Polynomial.ZERO);
      }
      Polynomial sum = powers.get(power.degree());
      powers.set(
          power.degree(), sum.plus(polynomial.coefficient(monomial), monomial.without(power), ONE));
    }
    return powers;
  }

  private static Monomial power(Monomial monomial, Term variable) {
    return new Monomial(monomial.factors().stream().filter(variable::equals).toList());
  }
}
