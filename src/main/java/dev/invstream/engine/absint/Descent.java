package dev.invstream.engine.absint;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Space;
import dev.invstream.engine.Budget;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.engine.absint.features.Domains;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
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

  private final Workbench bench;
  private final Partition a;
  private final Space space;
  private final Budget budget;

  Descent(Workbench bench, Partition a) {
    this.bench = bench;
    this.a = a;
    space = bench.features().space;
    Tuning.Effort effort = Tuning.DEFAULT.effort();
    budget = new Budget(bench.context(), effort.turnMillis(), effort.testQueries());
  }

  /** Tighter bounds than the element's, in each of its cells, as far as the budget goes. */
  List<Term> tighten() {
    List<Term> found = new ArrayList<>();
    if (a.cells().size() > Tuning.DEFAULT.sizes().descendingCells()) {
      return found;
    }
    try {
      for (Cell cell : a.cells()) {
        for (Term dimension : Domains.INTERVAL.dimensions().apply(bench.features())) {
          for (Linear form :
              List.of(Linear.summand(dimension).negate(), Linear.summand(dimension))) {
            if (bench.features().isLive(bench.locations(), cell.location, dimension)
                && !budget.getAsBoolean()) {
              tighten(cell, form).ifPresent(found::add);
            }
          }
        }
      }
    } catch (StateSearch.Inconclusive outOfTime) {
      return found;
    }
    return found;
  }

  private static Rational current(Cell cell, Linear form) {
    return cell.phases.get(0).element.constraints().stream()
        .filter(Constraint.Compare.class::isInstance)
        .flatMap(constraint -> ((Constraint.Compare) constraint).comparison().halves().stream())
        .map(Comparison::form)
        .filter(bound -> bound.coefficients().equals(form.coefficients()))
        .map(bound -> bound.constant().negate())
        .min(Comparator.naturalOrder())
        .orElse(HORIZON);
  }

  private Optional<Term> tighten(Cell cell, Linear form) throws StateSearch.Inconclusive {
    BigInteger high = current(cell, form).ceiling().subtract(BigInteger.ONE);
    if (atMost(form, high).isConst() || exceeding(cell, form, high).isPresent()) {
      return Optional.empty();
    }
    BigInteger low =
        exceeding(cell, form, HORIZON.negate().numerator().min(high))
            .map(Rational::ceiling)
            .orElse(high);
    // The first value found is often the greatest, so that is tried before halving.
    for (BigInteger probe = low; low.compareTo(high) < 0; probe = low.add(high).shiftRight(1)) {
      Optional<Rational> above = exceeding(cell, form, probe);
      low = above.map(Rational::ceiling).orElse(low);
      high = above.isPresent() ? high : probe;
    }
    return Optional.of(space.terms().implies(cell.guard(space.terms()), atMost(form, high)));
  }

  /** The form's value in an initial state or a successor in the cell, if one exceeds the bound. */
  private Optional<Rational> exceeding(Cell cell, Linear form, BigInteger bound)
      throws StateSearch.Inconclusive {
    Terms terms = space.terms();
    Term beyond = terms.and(cell.guard(terms), terms.not(atMost(form, bound)));
    Optional<State> state = Optional.empty();
    for (Cell.Phase from : a.phases()) {
      for (ProgramLocations.Edge edge : bench.locations().edges(from.cell.location)) {
        if (state.isEmpty() && from.exits.along(edge).contains(cell)) {
          bench.step().leave(from.cell.location, edge);
          state = bench.step().find(List.of(bench.step().ofNew(beyond)));
        }
      }
    }
    if (state.isEmpty() && a.entry.cells.contains(cell)) {
      state = bench.init().find(List.of(beyond));
    }
    return state.map(point -> form.evaluate(point::get));
  }

  private Term atMost(Linear form, BigInteger bound) {
    return space.formula(
        new Comparison(form.withConstant(Rational.of(bound.negate())), Comparison.Relation.LE));
  }
}
