package dev.invstream.term.algebra;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A product of numeric terms, oldest first, each repeated by its power. Monomials are ordered by
 * degree, and then by their youngest factors.
 */
public record Monomial(List<Term> factors) implements Comparable<Monomial> {
  public static final Monomial ONE = new Monomial(List.of());

  public static Monomial of(Term factor) {
    return new Monomial(List.of(factor));
  }

  public int degree() {
    return factors.size();
  }

  public Monomial times(Monomial other) {
    if (degree() == 0 || other.degree() == 0) {
      return degree() == 0 ? other : this;
    }
    List<Term> all = new ArrayList<>(factors);
    all.addAll(other.factors);
    Collections.sort(all);
    return new Monomial(List.copyOf(all));
  }

  /** The factors that the other does not have; the quotient, if it divides this. */
  public Monomial without(Monomial other) {
    List<Term> rest = new ArrayList<>(factors);
    other.factors.forEach(rest::remove);
    return new Monomial(List.copyOf(rest));
  }

  public boolean divides(Monomial other) {
    int matched = 0;
    for (int i = 0; i < other.degree() && matched < degree(); i++) {
      matched += other.factors.get(i) == factors.get(matched) ? 1 : 0;
    }
    return matched == degree();
  }

  /** The product as a term: a real if a factor is, and otherwise an integer. */
  public Term toTerm(Terms terms) {
    boolean real = factors.stream().anyMatch(factor -> factor.sort().isReal());
    return factors.isEmpty()
        ? terms.integer(1)
        : terms.apply(
            Op.MUL,
            factors.stream()
                .map(each -> real && each.sort().isInt() ? terms.apply(Op.TO_REAL, each) : each)
                .toList());
  }

  @Override
  public int compareTo(Monomial other) {
    int order = Integer.compare(degree(), other.degree());
    for (int i = degree() - 1; i >= 0 && order == 0; i--) {
      order = factors.get(i).compareTo(other.factors.get(i));
    }
    return order;
  }
}
