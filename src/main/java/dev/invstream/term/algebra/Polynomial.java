package dev.invstream.term.algebra;

import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** A sum of rational multiples of monomials. No coefficient is zero. */
public record Polynomial(NavigableMap<Monomial, Rational> coefficients) {
  public static final Polynomial ZERO = new Polynomial(Collections.emptyNavigableMap());

  /** A product is beyond the degree, size or length of numbers at which algebra is cheap. */
  public static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooLarge() {
      super(null, null, false, false);
    }
  }

  public static Polynomial of(Rational constant) {
    return of(constant, Monomial.ONE);
  }

  public static Polynomial of(Monomial monomial) {
    return of(Rational.ONE, monomial);
  }

  public static Polynomial of(Rational coefficient, Monomial monomial) {
    return coefficient.signum() == 0
        ? ZERO
        : new Polynomial(new TreeMap<>(Map.of(monomial, coefficient)));
  }

  /** The form with a monomial for each summand. */
  public static Polynomial of(Linear form, Function<Term, Monomial> monomials) {
    NavigableMap<Monomial, Rational> sum = new TreeMap<>(of(form.constant()).coefficients);
    form.coefficients().forEach((term, factor) -> add(sum, monomials.apply(term), factor));
    return new Polynomial(sum);
  }

  private static void add(Map<Monomial, Rational> sum, Monomial monomial, Rational amount) {
    if (sum.merge(monomial, amount, Rational::add).signum() == 0) {
      sum.remove(monomial);
    }
  }

  public boolean isZero() {
    return coefficients.isEmpty();
  }

  public int degree() {
    return isZero() ? 0 : leading().degree();
  }

  /** The greatest monomial of a polynomial that is not zero. */
  public Monomial leading() {
    return coefficients.lastKey();
  }

  public Set<Monomial> monomials() {
    return coefficients.keySet();
  }

  /** The factors of all monomials. */
  public NavigableSet<Term> variables() {
    NavigableSet<Term> variables = new TreeSet<>();
    monomials().forEach(monomial -> variables.addAll(monomial.factors()));
    return variables;
  }

  public Rational coefficient(Monomial monomial) {
    return coefficients.getOrDefault(monomial, Rational.ZERO);
  }

  /** {@code this + factor * shift * other}. */
  public Polynomial plus(Rational factor, Monomial shift, Polynomial other) {
    NavigableMap<Monomial, Rational> sum = new TreeMap<>(coefficients);
    other.addTo(sum, factor, shift);
    return new Polynomial(sum);
  }

  private void addTo(Map<Monomial, Rational> sum, Rational factor, Monomial shift) {
    coefficients.forEach((monomial, own) -> add(sum, monomial.times(shift), own.multiply(factor)));
  }

  public Polynomial minus(Polynomial other) {
    return plus(Rational.MINUS_ONE, Monomial.ONE, other);
  }

  public Polynomial negate() {
    return ZERO.minus(this);
  }

  public Polynomial times(Rational factor) {
    return ZERO.plus(factor, Monomial.ONE, this);
  }

  /** The product; throws {@link TooLarge}. */
  public Polynomial times(Polynomial other) {
    if (degree() + other.degree() > Tuning.DEFAULT.degree()
        || coefficients.size() * other.coefficients.size() > Tuning.DEFAULT.products()
        || bits() + other.bits() > Tuning.DEFAULT.bits()) {
      throw new TooLarge();
    }
    NavigableMap<Monomial, Rational> sum = new TreeMap<>();
    coefficients.forEach((monomial, factor) -> other.addTo(sum, factor, monomial));
    return new Polynomial(sum);
  }

  /** The length of the longest coefficient. */
  public int bits() {
    int bits = 0;
    for (Rational each : coefficients.values()) {
      bits = Math.max(bits, each.numerator().bitLength() + each.denominator().bitLength());
    }
    return bits;
  }

  /** Replaces the keys by their values, all at once; throws {@link TooLarge}. */
  public Polynomial substitute(Map<Term, Polynomial> values) {
    NavigableMap<Monomial, Rational> sum = new TreeMap<>();
    coefficients.forEach(
        (monomial, coefficient) -> {
          Polynomial replaced = of(Rational.ONE);
          List<Term> kept = new ArrayList<>();
          for (Term factor : monomial.factors()) {
            Polynomial value = values.get(factor);
            if (value == null) {
              kept.add(factor);
            } else {
              replaced = replaced.times(value);
            }
          }
          replaced.addTo(sum, coefficient, new Monomial(List.copyOf(kept)));
        });
    return new Polynomial(sum);
  }

  public Rational evaluate(Function<Term, Rational> values) {
    Rational sum = Rational.ZERO;
    for (Map.Entry<Monomial, Rational> entry : coefficients.entrySet()) {
      Rational product = entry.getValue();
      for (Term factor : entry.getKey().factors()) {
        product = product.multiply(values.apply(factor));
      }
      sum = sum.add(product);
    }
    return sum;
  }

  /** The linear form with a summand for each monomial but the constant one. */
  public Linear toLinear(Function<Monomial, Term> summands) {
    SortedMap<Term, Rational> sum = new TreeMap<>();
    coefficients
        .tailMap(Monomial.ONE, false)
        .forEach((monomial, coefficient) -> sum.put(summands.apply(monomial), coefficient));
    return new Linear(sum, coefficient(Monomial.ONE));
  }
}
