package dev.invstream.engine.absint;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Element;
import dev.invstream.domain.Space;
import dev.invstream.engine.Budget;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The descending pass. Once the widened element is among the invariants, the initial states and its
 * successors may span less than it does. Their bounds are found by bisection.
 */
final class Descent {
  /** A bound that would lie beyond this is not looked for. */
  private static final Rational HORIZON = Rational.of(1L << 40);

  private final List<Origin> origins;
  private final Space space;
  private final Budget budget;

  Descent(List<Origin> origins, Space space, Budget budget) {
    this.origins = origins;
    this.space = space;
    this.budget = budget;
  }

  /** Tighter bounds than the element's, in each of its cells, as far as the time goes. */
  List<Term> tighten(Element element, List<Term> dimensions) {
    List<Constraint.Guarded> cells =
        new ArrayList<>(List.of(new Constraint.Guarded(List.of(), element.constraints())));
    element.constraints().stream()
        .filter(Constraint.Guarded.class::isInstance)
        .map(Constraint.Guarded.class::cast)
        .filter(cell -> cell.body().stream().anyMatch(Constraint.Compare.class::isInstance))
        .forEach(cells::add);
    List<Term> found = new ArrayList<>();
    try {
      for (Constraint.Guarded cell : cells) {
        Term guard = space.conjunction(cell.guard());
        for (Term dimension : dimensions) {
          for (Linear form :
              List.of(Linear.summand(dimension).negate(), Linear.summand(dimension))) {
            tighten(guard, form, current(cell, form)).ifPresent(found::add);
          }
        }
      }
    } catch (Origin.Inconclusive outOfTime) {
      return found;
    }
    return found;
  }

  private static Rational current(Constraint.Guarded cell, Linear form) {
    return cell.body().stream()
        .filter(Constraint.Compare.class::isInstance)
        .flatMap(constraint -> ((Constraint.Compare) constraint).comparison().halves().stream())
        .map(Comparison::form)
        .filter(bound -> bound.coefficients().equals(form.coefficients()))
        .map(bound -> bound.constant().negate())
        .min(Comparator.naturalOrder())
        .orElse(HORIZON);
  }

  private Optional<Term> tighten(Term guard, Linear form, Rational current)
      throws Origin.Inconclusive {
    BigInteger high = current.ceiling().subtract(BigInteger.ONE);
    Rational reached = exceeding(guard, form, high).orElse(null);
    if (reached != null || atMost(form, high).isTrue()) {
      return Optional.empty();
    }
    BigInteger low =
        exceeding(guard, form, HORIZON.negate().numerator().min(high))
            .map(Rational::ceiling)
            .orElse(high);
    // The first value found is often the greatest, so that is tried before halving.
    for (BigInteger probe = low; low.compareTo(high) < 0; probe = low.add(high).shiftRight(1)) {
      Optional<Rational> above = exceeding(guard, form, probe);
      low = above.map(Rational::ceiling).orElse(low);
      high = above.isPresent() ? high : probe;
    }
    return Optional.of(space.terms().implies(guard, atMost(form, high)));
  }

  private Optional<Rational> exceeding(Term guard, Linear form, BigInteger bound)
      throws Origin.Inconclusive {
    for (Origin origin : origins) {
      if (origin.isSatisfiable(
          List.of(origin.ofNew(guard), origin.ofNew(space.terms().not(atMost(form, bound)))),
          budget)) {
        return Optional.of(form.evaluate(origin.point(form.coefficients().keySet(), space)::get));
      }
    }
    return Optional.empty();
  }

  private Term atMost(Linear form, BigInteger bound) {
    return space.formula(
        new Comparison(form.withConstant(Rational.of(bound.negate())), Comparison.Relation.LE));
  }
}
