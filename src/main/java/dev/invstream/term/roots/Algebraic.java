package dev.invstream.term.roots;

import dev.invstream.term.Rational;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A real algebraic number: the only root of a square-free polynomial above {@link #low} and up to
 * {@link #high}. A rational number has degree 1 and both ends at itself. Polynomials are not
 * factored, so one number has many forms: {@link #compareTo} compares numbers, {@link #equals}
 * forms.
 */
public final class Algebraic implements Comparable<Algebraic> {
  /** The highest degree that is read or computed. */
  public static final int MAX_DEGREE = 36;

  /** The most bits, in all coefficients together, that are read or computed with. */
  public static final int MAX_BITS = 4096;

  private static final Rational TWO = Rational.of(2);

  private final Univariate polynomial;
  private final int index;
  private final Rational low;
  private final Rational high;

  private Algebraic(Univariate polynomial, int index, Rational low, Rational high) {
    this.polynomial = polynomial;
    this.index = index;
    this.low = low;
    this.high = high;
  }

  public static Algebraic of(Rational value) {
    return new Algebraic(
        new Univariate(List.of(value.negate(), Rational.ONE)).primitive(), 1, value, value);
  }

  /**
   * A polynomial's distinct real root number {@code index}, counted upward from 1. The coefficients
   * start with the constant. Empty if there is no such root, or the polynomial is past the limits.
   */
  public static Optional<Algebraic> root(List<Rational> coefficients, int index) {
    Univariate given = new Univariate(coefficients).primitive();
    if (given.degree() < 1 || given.degree() > MAX_DEGREE || bits(given) > MAX_BITS || index < 1) {
      return Optional.empty();
    }
    Univariate polynomial = given.squareFree();
    Univariate.Sturm sturm = polynomial.sturm();
    Rational high = polynomial.rootBound();
    Rational bottom = high.negate();
    Rational low = bottom;
    if (sturm.roots(low, high) < index) {
      return Optional.empty();
    }
    while (sturm.roots(low, high) > 1) {
      Rational middle = low.add(high).divide(TWO);
      if (sturm.roots(bottom, middle) >= index) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return Optional.of(new Algebraic(polynomial, index, low, high).rationalIfSo());
  }

  private static long bits(Univariate polynomial) {
    return polynomial.coefficients().stream().mapToLong(c -> c.numerator().bitLength()).sum();
  }

  /** A rational root times the leading coefficient is whole, which leaves one candidate. */
  private Algebraic rationalIfSo() {
    Rational leading = polynomial.leading();
    Algebraic narrow = this;
    while (narrow.high.subtract(narrow.low).multiply(leading).compareTo(Rational.ONE) >= 0) {
      narrow = narrow.halved();
    }
    Rational candidate = Rational.of(narrow.high.multiply(leading).floor()).divide(leading);
    boolean inside = narrow.low.equals(narrow.high) || candidate.compareTo(narrow.low) > 0;
    return inside && polynomial.signAt(candidate) == 0 ? of(candidate) : narrow;
  }

  private Algebraic halved() {
    Rational middle = low.add(high).divide(TWO);
    int atHigh = polynomial.signAt(high);
    int atMiddle = polynomial.signAt(middle);
    if (atHigh == 0 || atMiddle == 0) {
      return of(atHigh == 0 ? high : middle);
    }
    return atMiddle == atHigh
        ? new Algebraic(polynomial, index, low, middle)
        : new Algebraic(polynomial, index, middle, high);
  }

  /** Integers, starting with the constant. */
  public List<Rational> coefficients() {
    return polynomial.coefficients();
  }

  /** Which of the polynomial's real roots it is, counted upward from 1. */
  public int index() {
    return index;
  }

  public Rational low() {
    return low;
  }

  public Rational high() {
    return high;
  }

  public Optional<Rational> rational() {
    return low.equals(high) ? Optional.of(low) : Optional.empty();
  }

  /** The sum; empty if it is past the limits. */
  public Optional<Algebraic> add(Algebraic other) {
    return combine(other, Univariate::sums, Rational::add);
  }

  /** The product; empty if it is past the limits. */
  public Optional<Algebraic> multiply(Algebraic other) {
    return combine(other, Univariate::products, Rational::multiply);
  }

  /** The reciprocal; empty for 0. */
  public Optional<Algebraic> reciprocal() {
    if (compareTo(of(Rational.ZERO)) == 0) {
      return Optional.empty();
    }
    Algebraic apart = this;
    while (apart.low.signum() * apart.high.signum() <= 0) {
      apart = apart.halved();
    }
    return locate(polynomial.reciprocals(), apart, apart, (x, same) -> Rational.ONE.divide(x));
  }

  private Optional<Algebraic> combine(
      Algebraic other, BinaryOperator<Univariate> ofRoots, BinaryOperator<Rational> operation) {
    int degree = polynomial.degree();
    int otherDegree = other.polynomial.degree();
    if (degree * otherDegree == 1) {
      return Optional.of(of(operation.apply(low, other.low)));
    }
    return degree * otherDegree > MAX_DEGREE
            || bits(polynomial) * otherDegree + bits(other.polynomial) * degree > MAX_BITS
        ? Optional.empty()
        : locate(ofRoots.apply(polynomial, other.polynomial), this, other, operation);
  }

  /** Narrows the operands until the operation's range on them holds one root of the polynomial. */
  private static Optional<Algebraic> locate(
      Univariate vanishing, Algebraic left, Algebraic right, BinaryOperator<Rational> operation) {
    Univariate polynomial = vanishing.squareFree();
    Univariate.Sturm sturm = polynomial.sturm();
    for (Algebraic a = left, b = right; ; a = a.halved(), b = b.halved()) {
      List<Rational> corners =
          List.of(
              operation.apply(a.low, b.low),
              operation.apply(a.low, b.high),
              operation.apply(a.high, b.low),
              operation.apply(a.high, b.high));
      Rational least = Collections.min(corners);
      Rational most = Collections.max(corners);
      if (least.equals(most)) {
        return Optional.of(of(least));
      } else if (sturm.roots(least, most) == 1) {
        int index = sturm.roots(polynomial.rootBound().negate(), most);
        return Optional.of(new Algebraic(polynomial, index, least, most).rationalIfSo())
            .filter(found -> bits(found.polynomial) <= MAX_BITS);
      }
    }
  }

  public BigInteger floor() {
    Algebraic narrow = this;
    while (!narrow.low.floor().equals(narrow.high.floor())) {
      narrow = narrow.halved();
    }
    return narrow.low.floor();
  }

  /** A decimal that agrees with the number in about as many digits as the context has. */
  public BigDecimal approximation(MathContext digits) {
    Rational scale = Rational.of(BigInteger.TEN.pow(digits.getPrecision() + 1));
    Algebraic narrow = this;
    while (narrow.high.subtract(narrow.low).multiply(scale).compareTo(narrow.low.abs()) > 0) {
      narrow = narrow.halved();
    }
    return new BigDecimal(narrow.low.numerator())
        .divide(new BigDecimal(narrow.low.denominator()), digits);
  }

  @Override
  public int compareTo(Algebraic other) {
    if (rational().isPresent() && other.rational().isPresent()) {
      return low.compareTo(other.low);
    }
    Rational from = Collections.max(List.of(low, other.low));
    Rational to = Collections.min(List.of(high, other.high));
    if (from.compareTo(to) < 0 && polynomial.gcd(other.polynomial).sturm().roots(from, to) > 0) {
      return 0;
    }
    for (Algebraic a = this, b = other; ; a = a.halved(), b = b.halved()) {
      if (a.high.compareTo(b.low) <= 0) {
        return -1;
      } else if (b.high.compareTo(a.low) <= 0) {
        return 1;
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Algebraic that
        && index == that.index
        && polynomial.equals(that.polynomial);
  }

  @Override
  public int hashCode() {
    return 31 * polynomial.hashCode() + index;
  }

  /** As Z3 writes it, such as {@code (root-obj (+ (^ x 2) (- 2)) 2)}. */
  @Override
  public String toString() {
    StringJoiner sum = new StringJoiner(" ", "(root-obj (+ ", ") " + index + ")");
    for (int i = polynomial.degree(); i >= 0; i--) {
      Rational c = coefficients().get(i);
      String number = c.signum() < 0 ? "(- " + c.negate() + ")" : c.toString();
      String power = i == 1 ? "x" : "(^ x " + i + ")";
      if (c.signum() != 0) {
        sum.add(
            i == 0 ? number : c.equals(Rational.ONE) ? power : "(* " + number + " " + power + ")");
      }
    }
    return sum.toString();
  }
}
