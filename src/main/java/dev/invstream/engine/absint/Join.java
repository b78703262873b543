package dev.invstream.engine.absint;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Element;
import dev.invstream.domain.Equalities;
import dev.invstream.domain.Point;
import dev.invstream.domain.Space;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * {@code a ⊔ α(v)}, with widening.
 *
 * <p>The paper takes any model. Arbitrary points make equalities dense and their numbers double in
 * length each round, so when that begins we ask for a point that breaks as little as it can.
 */
final class Join {
  private final Partition a;
  private final Space space;
  private final Consumer<Cell.Phase> onGrowth;

  Join(Partition a, Space space, Consumer<Cell.Phase> onGrowth) {
    this.a = a;
    this.space = space;
    this.onGrowth = onGrowth;
  }

  /** Joins the state, which {@code search} found for the query, or a better one for it. */
  void add(Cell.Exits from, State state, StateSearch search, List<Term> query)
      throws StateSearch.Inconclusive {
    Cell.Phase phase = a.route(from, state).orElse(null);
    if (phase == null) {
      return;
    } else if (phase.element.holds(state)) {
      // The solver says that it does not, so the same query would come for ever.
      throw new StateSearch.Inconclusive(false);
    }
    Element grown = phase.element.widen(state);
    if (swells(phase.element, grown, state)) {
      grown = phase.element.widen(sparserPoint(phase, state, search, query));
    }
    phase.element = grown;
    phase.formula = null;
    onGrowth.accept(phase);
  }

  private static boolean swells(Element before, Element after, Point point) {
    List<Constraint.Compare> old = equations(before.constraints(), point);
    return old.stream().filter(equation -> !equation.holds(point)).count() > 1
        && Equalities.swell(old, equations(after.constraints(), point));
  }

  /** Breaks the sparsest broken equation and keeps the others, giving those up by unsat core. */
  private Point sparserPoint(Cell.Phase phase, Point point, StateSearch search, List<Term> query)
      throws StateSearch.Inconclusive {
    List<Constraint> constraints = phase.element.constraints();
    List<Constraint.Compare> equations = equations(constraints, point);
    Constraint.Compare sparsest =
        equations.stream()
            .filter(equation -> !equation.holds(point))
            .min(
                Comparator.comparingInt(
                    equation -> equation.comparison().form().coefficients().size()))
            .orElseThrow();
    List<Term> required = new ArrayList<>(query);
    required.add(search.ofNew(phase.cell.guard(space.terms())));
    required.add(search.ofNew(space.terms().not(space.formula(sparsest))));
    for (Constraint constraint : constraints) {
      if (constraint instanceof Constraint.Guarded part
          && Constraint.allHold(part.guard(), point)) {
        required.add(search.ofNew(space.conjunction(part.guard())));
      }
    }
    Set<Term> wished = new LinkedHashSet<>();
    for (Constraint.Compare equation : equations) {
      if (!equation.equals(sparsest)) {
        (equation.holds(point) ? required : wished).add(search.ofNew(space.formula(equation)));
      }
    }
    for (int retry = 0; retry < Tuning.DEFAULT.effort().sparseRetries(); retry++) {
      Optional<State> sparser =
          search.find(Stream.concat(required.stream(), wished.stream()).toList());
      if (sparser.isPresent()) {
        return sparser.get();
      }
      search.core().forEach(wished::remove);
      if (wished.isEmpty()) {
        break;
      }
    }
    return point;
  }

  /** The equations that apply where the point is. */
  private static List<Constraint.Compare> equations(List<Constraint> constraints, Point point) {
    List<Constraint.Compare> found = new ArrayList<>();
    for (Constraint constraint : constraints) {
      if (constraint instanceof Constraint.Compare compare && compare.isEquation()) {
        found.add(compare);
      } else if (constraint instanceof Constraint.Guarded part
          && Constraint.allHold(part.guard(), point)) {
        found.addAll(equations(part.body(), point));
      }
    }
    return found;
  }
}
