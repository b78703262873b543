package dev.invstream.term.roots;

import dev.invstream.term.Rational;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A polynomial in one variable. The coefficients start with the constant; the last is not 0. */
record Univariate(List<Rational> coefficients) {
  Univariate {
    int size = coefficients.size();
    while (size > 0 && coefficients.get(size - 1).signum() == 0) {
      size--;
    }
    coefficients = List.copyOf(coefficients.subList(0, size));
  }

  /** The degree; -1 for the zero polynomial. */
  int degree() {
    return coefficients.size() - 1;
  }

  Rational leading() {
    return coefficients.get(degree());
  }

  int signAt(Rational x) {
    Rational value = Rational.ZERO;
    for (int i = degree(); i >= 0; i--) {
      value = value.multiply(x).add(coefficients.get(i));
    }
    return value.signum();
  }

  /** The positive multiple whose coefficients are integers without a common factor. */
  Univariate primitive() {
    BigInteger common = BigInteger.ZERO;
    BigInteger multiple = BigInteger.ONE;
    for (Rational c : coefficients) {
      common = common.gcd(c.numerator());
      multiple = multiple.divide(multiple.gcd(c.denominator())).multiply(c.denominator());
    }
    return degree() < 0 ? this : times(Rational.of(multiple, common));
  }

  private Univariate times(Rational factor) {
    return new Univariate(coefficients.stream().map(factor::multiply).toList());
  }

  private Univariate derivative() {
    return new Univariate(
        IntStream.range(1, coefficients.size())
            .mapToObj(i -> coefficients.get(i).multiply(Rational.of(i)))
            .toList());
  }

  private record Division(Univariate quotient, Univariate remainder) {}

  private Division divide(Univariate divisor) {
    List<Rational> rest = new ArrayList<>(coefficients);
    List<Rational> quotient = new ArrayList<>();
    for (int shift = degree() - divisor.degree(); shift >= 0; shift--) {
      Rational factor = rest.get(shift + divisor.degree()).divide(divisor.leading());
      quotient.add(0, factor);
      for (int i = 0; i <= divisor.degree(); i++) {
        rest.set(
            shift + i, rest.get(shift + i).subtract(factor.multiply(divisor.coefficients.get(i))));
      }
    }
    return new Division(new Univariate(quotient), new Univariate(rest));
  }

  Univariate gcd(Univariate other) {
    return other.degree() < 0 ? this : other.gcd(divide(other).remainder().primitive());
  }

  /** The same roots, each once: primitive, with a positive leading coefficient. */
  Univariate squareFree() {
    Univariate reduced = divide(gcd(derivative())).quotient();
    return reduced.times(Rational.of(reduced.leading().signum())).primitive();
  }

  /** Cauchy's bound: every root is smaller in magnitude. */
  Rational rootBound() {
    Rational largest = Collections.max(coefficients.stream().map(Rational::abs).toList());
    return Rational.of(largest.divide(leading().abs()).ceiling().add(BigInteger.ONE));
  }

  /** Sturm's sequence of a square-free polynomial. */
  record Sturm(List<Univariate> sequence) {
    /** The number of roots above {@code low}, up to and including {@code high}. */
    int roots(Rational low, Rational high) {
      return signChanges(low) - signChanges(high);
    }

    private int signChanges(Rational x) {
      int changes = 0;
      int last = 0;
      for (Univariate member : sequence) {
        int sign = member.signAt(x);
        changes += sign * last < 0 ? 1 : 0;
        last = sign == 0 ? last : sign;
      }
      return changes;
    }
  }

  Sturm sturm() {
    List<Univariate> sequence = new ArrayList<>(List.of(this));
    for (Univariate next = derivative(); next.degree() >= 0; ) {
      Univariate before = sequence.get(sequence.size() - 1);
      sequence.add(next);
      next = before.divide(next).remainder().times(Rational.MINUS_ONE).primitive();
    }
    return new Sturm(sequence);
  }

  /** The polynomial whose roots are the sums of a root of this one and a root of the other. */
  Univariate sums(Univariate other) {
    int count = degree() * other.degree();
    List<Rational> mine = powerSums(count);
    List<Rational> theirs = other.powerSums(count);
    List<Rational> sums = new ArrayList<>();
    for (int k = 0; k <= count; k++) {
      Rational sum = Rational.ZERO;
      Rational binomial = Rational.ONE;
      for (int i = 0; i <= k; i++) {
        sum = sum.add(binomial.multiply(mine.get(i)).multiply(theirs.get(k - i)));
        binomial = binomial.multiply(Rational.of(k - i)).divide(Rational.of(i + 1));
      }
      sums.add(sum);
    }
    return withPowerSums(sums);
  }

  /** The polynomial whose roots are the products of a root of this one and a root of the other. */
  Univariate products(Univariate other) {
    int count = degree() * other.degree();
    List<Rational> mine = powerSums(count);
    List<Rational> theirs = other.powerSums(count);
    return withPowerSums(
        IntStream.rangeClosed(0, count)
            .mapToObj(k -> mine.get(k).multiply(theirs.get(k)))
            .toList());
  }

  /** The polynomial whose roots are the reciprocals of those that are not 0. */
  Univariate reciprocals() {
    List<Rational> reversed = new ArrayList<>(coefficients);
    Collections.reverse(reversed);
    return new Univariate(reversed);
  }

  /** The sums of the complex roots' powers from 0 to {@code highest}, by Newton's identities. */
  private List<Rational> powerSums(int highest) {
    List<Rational> sums = new ArrayList<>(List.of(Rational.of(degree())));
    for (int k = 1; k <= highest; k++) {
      Rational sum = Rational.ZERO;
      for (int i = 1; i <= Math.min(k, degree()); i++) {
        sum =
            sum.add(
                coefficients.get(degree() - i).multiply(i == k ? Rational.of(k) : sums.get(k - i)));
      }
      sums.add(sum.negate().divide(leading()));
    }
    return sums;
  }

  private static Univariate withPowerSums(List<Rational> sums) {
    List<Rational> descending = new ArrayList<>(List.of(Rational.ONE));
    for (int k = 1; k < sums.size(); k++) {
      Rational sum = Rational.ZERO;
      for (int i = 0; i < k; i++) {
        sum = sum.add(descending.get(i).multiply(sums.get(k - i)));
      }
      descending.add(sum.divide(Rational.of(-k)));
    }
    Collections.reverse(descending);
    return new Univariate(descending);
  }
}
