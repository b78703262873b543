package dev.invstream.term;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A sum of rational multiples of terms, plus a constant. A summand is a variable or any term that
 * is not linear; an integer under {@code to_real} stands for itself.
 */
public record Linear(SortedMap<Term, Rational> coefficients, Rational constant) {
  public static Linear of(Rational constant) {
    return new Linear(Collections.emptySortedMap(), constant);
  }

  /** The term as a single summand, whatever its sort. */
  public static Linear summand(Term term) {
    return new Linear(new TreeMap<>(Map.of(term, Rational.ONE)), Rational.ZERO);
  }

  public static Linear of(Term term) {
    return collect(new TreeMap<>(Map.of(term, Rational.ONE)));
  }

  /** {@code left - right}. */
  public static Linear difference(Term left, Term right) {
    TreeMap<Term, Rational> pending = new TreeMap<>(Map.of(left, Rational.ONE));
    pending.merge(right, Rational.MINUS_ONE, Rational::add);
    return collect(pending);
  }

  /** Takes the youngest term first, so that a shared one is opened once, with its total factor. */
  private static Linear collect(TreeMap<Term, Rational> pending) {
    SortedMap<Term, Rational> sum = new TreeMap<>();
    Rational constant = Rational.ZERO;
    while (!pending.isEmpty()) {
      Map.Entry<Term, Rational> entry = pending.pollLastEntry();
      Term term = entry.getKey();
      Rational factor = entry.getValue();
      if (term.isConst()) {
        constant = constant.add(factor.multiply(term.value()));
      } else if (term.op() == Op.ADD || term.op() == Op.TO_REAL) {
        term.args().forEach(arg -> pending.merge(arg, factor, Rational::add));
      } else if (term.op() == Op.MUL && term.args().size() == 2 && term.arg(0).isConst()) {
        pending.merge(term.arg(1), factor.multiply(term.arg(0).value()), Rational::add);
      } else if (factor.signum() != 0) {
        sum.put(term, factor);
      }
    }
    return new Linear(sum, constant);
  }

  public Rational coefficient(Term term) {
    return coefficients.getOrDefault(term, Rational.ZERO);
  }

  public boolean isConstant() {
    return coefficients.isEmpty();
  }

  /** Whether no summand is a real. */
  public boolean overIntegers() {
    for (Term term : coefficients.keySet()) {
      if (term.sort().isReal()) {
        return false;
      }
    }
    return true;
  }

  /** {@code this + factor * other}. */
  public Linear plus(Rational factor, Linear other) {
    if (factor.signum() == 0) {
      return this;
    }
    SortedMap<Term, Rational> sum = new TreeMap<>(coefficients);
    other.coefficients.forEach(
        (term, coefficient) -> {
          if (sum.merge(term, coefficient.multiply(factor), Rational::add).signum() == 0) {
            sum.remove(term);
          }
        });
    return new Linear(sum, constant.add(factor.multiply(other.constant)));
  }

  public Linear minus(Linear other) {
    return plus(Rational.MINUS_ONE, other);
  }

  public Linear times(Rational factor) {
    return factor.equals(Rational.ONE) ? this : of(Rational.ZERO).plus(factor, this);
  }

  public Linear negate() {
    return times(Rational.MINUS_ONE);
  }

  public Linear withConstant(Rational other) {
    return new Linear(coefficients, other);
  }

  /** The positive multiple whose coefficients are coprime integers. */
  public Linear primitive() {
    BigInteger divisor = BigInteger.ZERO;
    BigInteger multiple = BigInteger.ONE;
    for (Rational coefficient : coefficients.values()) {
      divisor = divisor.equals(BigInteger.ONE) ? divisor : divisor.gcd(coefficient.numerator());
      if (!coefficient.isInteger()) {
        multiple =
            multiple
                .divide(multiple.gcd(coefficient.denominator()))
                .multiply(coefficient.denominator());
      }
    }
    return isConstant() ? this : times(Rational.of(multiple, divisor));
  }

  /** Whether {@code this = 0} gives the summand a value of its own sort for all the others. */
  public boolean solvableFor(Term term) {
    if (term.sort().isReal()) {
      return true;
    }
    Linear solved = solve(term);
    return overIntegers()
        && solved.constant.isInteger()
        && solved.coefficients.values().stream().allMatch(Rational::isInteger);
  }

  /** The value that {@code this = 0} gives the summand. */
  public Linear solve(Term term) {
    return summand(term).plus(Rational.MINUS_ONE.divide(coefficient(term)), this);
  }

  public Linear substitute(Term term, Linear value) {
    Rational factor = coefficient(term);
    return factor.signum() == 0 ? this : plus(factor, value.minus(summand(term)));
  }

  public Rational evaluate(Function<Term, Rational> values) {
    Rational sum = constant;
    for (Map.Entry<Term, Rational> entry : coefficients.entrySet()) {
      sum = sum.add(entry.getValue().multiply(values.apply(entry.getKey())));
    }
    return sum;
  }

  /** The sum as a term of a numeric sort. For an integer term all numbers must be whole. */
  public Term toTerm(Terms terms, Sort sort) {
    List<Term> summands = new ArrayList<>();
    coefficients.forEach(
        (term, coefficient) ->
            summands.add(
                terms.apply(
                    Op.MUL,
                    terms.constant(coefficient, sort),
                    sort.equals(term.sort()) ? term : terms.apply(Op.TO_REAL, term))));
    summands.add(terms.constant(constant, sort));
    return terms.apply(Op.ADD, summands);
  }
}
