package dev.invstream.term.algebra;

import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * What follows from polynomial equations by algebra alone. Equations that define a variable are
 * solved and substituted; the others are completed towards a Gröbner basis (Buchberger). The work
 * is bounded, so a consequence may be missed, but each result names the generators it rests on.
 */
public final class Ideal {
  private final Map<Term, Polynomial> values = new LinkedHashMap<>();
  private final Map<Term, Set<Integer>> valueSources = new HashMap<>();
  private final List<Derived> basis = new ArrayList<>();

  /** A polynomial, and the positions of the generators that went into it. */
  public record Derived(Polynomial polynomial, Set<Integer> sources) {
    private Derived with(Polynomial changed, Set<Integer> more) {
      Set<Integer> all = new TreeSet<>(sources);
      all.addAll(more);
      return new Derived(changed, all);
    }
  }

  /** The ideal of the equations {@code generator = 0}. */
  public Ideal(List<Polynomial> generators) {
    List<Derived> pending = new ArrayList<>();
    for (int i = 0; i < generators.size(); i++) {
      pending.add(new Derived(generators.get(i), Set.of(i)));
    }
    int solved;
    do {
      solved = values.size();
      pending.sort(Comparator.comparingInt(equation -> equation.polynomial().degree()));
      List<Derived> unsolved = new ArrayList<>();
      for (Derived equation : pending) {
        Derived current = substituted(equation);
        if (!current.polynomial().isZero() && !solve(current)) {
          unsolved.add(current);
        }
      }
      pending = unsolved;
    } while (values.size() > solved);
    complete(pending);
  }

  /** Polynomials that are zero: one for each solved variable, and the basis. */
  public List<Derived> members() {
    List<Derived> members = new ArrayList<>(basis);
    values.forEach(
        (variable, value) ->
            members.add(
                new Derived(
                    Polynomial.of(Monomial.of(variable)).minus(value), sourcesOf(variable))));
    return members;
  }

  /** A normal form, which equals the polynomial wherever its sources are zero. */
  public Derived reduce(Polynomial polynomial) {
    return remainder(substituted(new Derived(polynomial, Set.of())));
  }

  /** True only if the polynomial is zero wherever the generators are. */
  public boolean contains(Polynomial polynomial) {
    return reduce(polynomial).polynomial().isZero();
  }

  private Set<Integer> sourcesOf(Term variable) {
    return valueSources.getOrDefault(variable, Set.of());
  }

  private Derived substituted(Derived derived) {
    Set<Integer> used = new TreeSet<>();
    derived.polynomial().variables().forEach(variable -> used.addAll(sourcesOf(variable)));
    try {
      return used.isEmpty() ? derived : derived.with(derived.polynomial().substitute(values), used);
    } catch (Polynomial.TooLarge e) {
      return derived;
    }
  }

  /** Solves for a variable that is in no product: one that leaves no fractions, or the youngest. */
  private boolean solve(Derived equation) {
    Polynomial polynomial = equation.polynomial();
    NavigableSet<Term> alone = polynomial.variables();
    if (alone.stream().anyMatch(values::containsKey)) {
      return false;
    }
    polynomial.monomials().stream()
        .filter(monomial -> monomial.degree() > 1)
        .forEach(monomial -> monomial.factors().forEach(alone::remove));
    Function<Term, Rational> coefficient = each -> polynomial.coefficient(Monomial.of(each));
    Term variable =
        alone.descendingSet().stream()
            .min(Comparator.comparing(coefficient.andThen(Rational::abs)))
            .orElse(null);
    if (variable == null) {
      return false;
    }
    Polynomial value =
        Polynomial.of(Monomial.of(variable))
            .minus(polynomial.times(Rational.ONE.divide(coefficient.apply(variable))));
    Map<Term, Polynomial> changed = new LinkedHashMap<>();
    try {
      values.forEach(
          (other, old) -> {
            if (old.monomials().stream().anyMatch(each -> each.factors().contains(variable))) {
              changed.put(other, old.substitute(Map.of(variable, value)));
            }
          });
    } catch (Polynomial.TooLarge e) {
      return false;
    }
    changed.put(variable, value);
    changed.forEach(
        (each, now) -> valueSources.put(each, equation.with(now, sourcesOf(each)).sources()));
    values.putAll(changed);
    return true;
  }

  private void complete(List<Derived> equations) {
    int degree = equations.stream().mapToInt(each -> each.polynomial().degree()).max().orElse(0);
    for (Derived equation : equations) {
      Derived rest = remainder(equation);
      if (!rest.polynomial().isZero()) {
        basis.add(rest);
      }
    }
    int pairs = 0;
    for (int i = 1; i < basis.size(); i++) {
      for (int j = 0; j < i && pairs < Tuning.DEFAULT.pairs(); j++) {
        Derived a = basis.get(i);
        Monomial lead = a.polynomial().leading();
        Monomial other = basis.get(j).polynomial().leading();
        Monomial shift = other.without(lead);
        if (shift.degree() < other.degree()
            && shift.degree() + lead.degree() <= degree + Tuning.DEFAULT.extraDegree()) {
          pairs++;
          Derived shifted =
              new Derived(Polynomial.ZERO.plus(Rational.ONE, shift, a.polynomial()), a.sources());
          Derived rest = remainder(cancel(shifted, lead.times(shift), basis.get(j)));
          Polynomial found = rest.polynomial();
          if (!found.isZero()
              && found.monomials().size() <= Tuning.DEFAULT.basisMonomials()
              && found.bits() <= Tuning.DEFAULT.bits()) {
            basis.add(rest);
          }
        }
      }
    }
  }

  private Derived remainder(Derived dividend) {
    Derived rest = dividend;
    Monomial next = rest.polynomial().isZero() ? null : rest.polynomial().leading();
    for (int steps = 0; next != null && steps < Tuning.DEFAULT.reductions(); ) {
      for (Derived divisor : basis) {
        if (divisor.polynomial().leading().divides(next)) {
          rest = cancel(rest, next, divisor);
          steps++;
          break;
        }
      }
      next = rest.polynomial().coefficients().lowerKey(next);
    }
    return rest;
  }

  /** Subtracts the multiple of the divisor that removes the monomial. */
  private static Derived cancel(Derived from, Monomial monomial, Derived divisor) {
    Polynomial by = divisor.polynomial();
    Rational factor = from.polynomial().coefficient(monomial).divide(by.coefficient(by.leading()));
    return from.with(
        from.polynomial().plus(factor.negate(), monomial.without(by.leading()), by),
        divisor.sources());
  }
}
