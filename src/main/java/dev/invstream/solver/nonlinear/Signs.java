package dev.invstream.solver.nonlinear;

import dev.invstream.solver.nonlinear.Facts.Fact;
import dev.invstream.term.Comparison;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.algebra.Monomial;
import dev.invstream.term.algebra.Polynomial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * The lemmas of incremental linearization (Cimatti, Griggio, Irfan, Roveri and Sebastiani), all as
 * instances of one: {@code f <= 0 and g <= 0} give {@code f g >= 0}. With the factors of a product
 * less 0 or 1 for f and g it is the rule of signs, less their values a tangent plane, with a
 * difference of two cofactors monotonicity, and with two given inequalities Handelman's product.
 */
final class Signs {
  private final Terms terms;
  private final Abstraction abstraction;
  private final Function<Polynomial, Rational> values;
  private final Set<Term> lemmas = new LinkedHashSet<>();

  /** {@code values} reads a polynomial in the model of the abstraction. */
  Signs(Terms terms, Abstraction abstraction, Function<Polynomial, Rational> values) {
    this.terms = terms;
    this.abstraction = abstraction;
    this.values = values;
  }

  /** Instances that the model breaks; tangents only if there is nothing more general. */
  List<Term> lemmas(List<Fact> facts, List<Abstraction.Product> written) {
    Set<Monomial> monomials = new LinkedHashSet<>();
    facts.forEach(fact -> fact.polynomial().monomials().forEach(each -> collect(each, monomials)));
    Set<Abstraction.Product> products = new LinkedHashSet<>(written);
    Map<Term, List<Polynomial>> cofactors = new LinkedHashMap<>();
    for (Monomial monomial : monomials) {
      for (Term factor : new TreeSet<>(monomial.factors())) {
        Polynomial rest = Polynomial.of(monomial.without(Monomial.of(factor)));
        products.add(new Abstraction.Product(Polynomial.of(Monomial.of(factor)), rest));
        cofactors.computeIfAbsent(factor, unseen -> new ArrayList<>()).add(rest);
      }
    }
    products.forEach(product -> cross(nearZero(product.left()), nearZero(product.right())));
    multiplyInequalities(facts, monomials);
    if (lemmas.isEmpty()) {
      cofactors.forEach(this::monotonicity);
      compareSquares(products);
      products.forEach(this::tangents);
    }
    return List.copyOf(lemmas);
  }

  /** Adds a product and the products that divide it. */
  private static void collect(Monomial monomial, Set<Monomial> into) {
    if (monomial.degree() > 1 && into.size() < Tuning.DEFAULT.monomials() && into.add(monomial)) {
      monomial.factors().forEach(factor -> collect(monomial.without(Monomial.of(factor)), into));
    }
  }

  /** A product that would bring in new monomials says nothing about the old ones. */
  private void multiplyInequalities(List<Fact> facts, Set<Monomial> monomials) {
    Set<Polynomial> sides = new LinkedHashSet<>();
    facts.stream().filter(fact -> !fact.isEquation()).forEach(fact -> sides.add(fact.polynomial()));
    for (Monomial monomial : monomials) {
      monomial.factors().forEach(factor -> sides.add(Polynomial.of(Monomial.of(factor))));
    }
    List<Polynomial> all = sides.stream().filter(side -> side.degree() > 0).toList();
    for (int i = 0; i < all.size(); i++) {
      for (Polynomial other : all.subList(0, i + 1)) {
        if (staysAmong(monomials, all.get(i), other)) {
          cross(List.of(all.get(i)), List.of(other));
        }
      }
    }
  }

  private static boolean staysAmong(Set<Monomial> monomials, Polynomial f, Polynomial g) {
    for (Monomial a : f.coefficients().descendingKeySet()) {
      for (Monomial b : g.coefficients().descendingKeySet()) {
        if (a.degree() + b.degree() > 1 && !monomials.contains(a.times(b))) {
          return false;
        }
      }
    }
    return true;
  }

  private void monotonicity(Term factor, List<Polynomial> cofactors) {
    List<Polynomial> shared = nearZero(Polynomial.of(Monomial.of(factor)));
    for (int i = 0; i < cofactors.size(); i++) {
      for (Polynomial other : cofactors.subList(0, i)) {
        cross(shared, nearZero(cofactors.get(i).minus(other)));
      }
    }
  }

  private void compareSquares(Set<Abstraction.Product> products) {
    List<Polynomial> roots =
        products.stream()
            .filter(product -> product.left().equals(product.right()))
            .map(Abstraction.Product::left)
            .toList();
    for (int i = 0; i < roots.size(); i++) {
      for (Polynomial other : roots.subList(0, i)) {
        cross(nearZero(roots.get(i).minus(other)), nearZero(roots.get(i).minus(other.negate())));
      }
    }
  }

  /** For a square, also the secants to the neighbouring integers. */
  private void tangents(Abstraction.Product product) {
    Polynomial left = Polynomial.of(values.apply(product.left()));
    Polynomial right = Polynomial.of(values.apply(product.right()));
    if (Math.max(left.bits(), right.bits()) <= Tuning.DEFAULT.valueBits()) {
      Polynomial g = product.right().minus(right);
      cross(
          List.of(product.left().minus(left)),
          product.left().equals(product.right())
              ? List.of(g, less(g, 1), less(g, -1))
              : List.of(g));
    }
  }

  /** The polynomial, and the same moved one towards zero. */
  private List<Polynomial> nearZero(Polynomial polynomial) {
    int sign = values.apply(polynomial).signum();
    return sign == 0 ? List.of(polynomial) : List.of(polynomial, less(polynomial, sign));
  }

  private static Polynomial less(Polynomial polynomial, int amount) {
    return polynomial.minus(Polynomial.of(Rational.of(amount)));
  }

  private void cross(List<Polynomial> lefts, List<Polynomial> rights) {
    for (Polynomial left : lefts) {
      for (Polynomial right : rights) {
        if (lemmas.size() < Tuning.DEFAULT.signLemmas()) {
          try {
            refute(left, right);
          } catch (Polynomial.TooLarge e) {
            // The product has no lemma, which leaves the query to the back end.
          }
        }
      }
    }
  }

  /** Adds the instances for the two polynomials, with either sign, that the model breaks. */
  private void refute(Polynomial f, Polynomial g) {
    Polynomial product = f.times(g);
    int signF = values.apply(f).signum();
    int signG = values.apply(g).signum();
    int sign = values.apply(product).signum();
    if (sign == signF * signG) {
      return;
    }
    Comparison.Relation relation = sign == 0 ? Comparison.Relation.LT : Comparison.Relation.LE;
    for (int a : List.of(-1, 1)) {
      for (int b : List.of(-1, 1)) {
        if (a * signF <= 0 && b * signG <= 0 && a * b * sign <= 0) {
          lemmas.add(
              terms.implies(
                  terms.and(
                      abstraction.formula(f.times(Rational.of(a)), relation),
                      abstraction.formula(g.times(Rational.of(b)), relation)),
                  abstraction.formula(a == b ? product.negate() : product, relation)));
        }
      }
    }
  }
}
