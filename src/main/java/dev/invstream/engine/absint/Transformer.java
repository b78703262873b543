package dev.invstream.engine.absint;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Element;
import dev.invstream.domain.Equalities;
import dev.invstream.domain.Point;
import dev.invstream.domain.Space;
import dev.invstream.engine.Budget;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The automatic abstract transformer. With the step as its origin it is Figure 1 of the paper: a
 * model of {@code γ(a)[x] ∧ In[x] ∧ T[x,x'] ∧ In[x'] ∧ ¬γ(a)[x']} gives a state to join. With the
 * initial condition it is Figure 3: a model of {@code I[x] ∧ ¬γ(a)[x]}.
 *
 * <p>The paper takes any model. Arbitrary points make equalities dense and their numbers double in
 * length each round, so when that begins we ask for a point that breaks as little as it can.
 */
final class Transformer {
  private static final int HARMLESS_COEFFICIENT_BITS = 2;
  private static final int MAX_RETRIES = 6;

  private final Space space;
  private final Collection<Term> dimensions;
  private final IdentityHashMap<Constraint, Term> formulas = new IdentityHashMap<>();

  Transformer(Space space, Collection<Term> dimensions) {
    this.space = space;
    this.dimensions = dimensions;
  }

  /**
   * Widens the target by a new state outside it; false if there is none. The other parts take that
   * state too where it does them no harm. With {@code nearOnly}, only the target's neighbourhood is
   * searched.
   */
  boolean grow(Origin origin, List<Element> parts, int target, boolean nearOnly, Budget budget)
      throws Origin.Inconclusive {
    Element element = parts.get(target);
    List<Term> query = new ArrayList<>();
    for (Element part : origin.isInitial() ? List.<Element>of() : parts) {
      query.addAll(formulas(part.constraints()));
    }
    if (nearOnly) {
      query.add(origin.ofNew(space.conjunction(element.neighbourhood())));
    }
    query.add(origin.ofNew(space.terms().not(space.terms().and(formulas(element.constraints())))));
    if (!origin.isSatisfiable(query, budget)) {
      return false;
    }
    Point point = origin.point(dimensions, space);
    Element grown = element.widen(point);
    if (swells(element, grown, point)) {
      point = gentler(origin, query, element, point, budget);
      grown = element.widen(point);
    }
    parts.set(target, grown);
    for (int i = 0; i < parts.size(); i++) {
      Element other = parts.get(i);
      if (i != target && !other.holds(point) && Constraint.allHold(other.neighbourhood(), point)) {
        Element wider = other.widen(point);
        parts.set(i, swells(other, wider, point) ? other : wider);
      }
    }
    return true;
  }

  private List<Term> formulas(List<Constraint> constraints) {
    if (formulas.size() > 4 * constraints.size() + 10_000) {
      formulas.clear();
    }
    List<Term> terms = new ArrayList<>(constraints.size());
    for (Constraint constraint : constraints) {
      terms.add(formulas.computeIfAbsent(constraint, space::formula));
    }
    return terms;
  }

  private static boolean swells(Element before, Element after, Point point) {
    List<Constraint.Compare> old = equations(before.constraints(), point);
    return old.stream().filter(equation -> !equation.holds(point)).count() > 1
        && longest(equations(after.constraints(), point))
            > Math.max(HARMLESS_COEFFICIENT_BITS, longest(old));
  }

  private static int longest(List<Constraint.Compare> equations) {
    return equations.stream()
        .mapToInt(equation -> Equalities.coefficientBits(equation.comparison().form()))
        .max()
        .orElse(0);
  }

  /** Breaks the sparsest broken equation and keeps the others, giving those up by unsat core. */
  private Point gentler(
      Origin origin, List<Term> query, Element element, Point point, Budget budget)
      throws Origin.Inconclusive {
    List<Constraint.Compare> equations = equations(element.constraints(), point);
    Constraint.Compare sparsest =
        equations.stream()
            .filter(equation -> !equation.holds(point))
            .min(
                Comparator.comparingInt(
                    equation -> equation.comparison().form().coefficients().size()))
            .orElseThrow();
    List<Term> required = new ArrayList<>(query.subList(0, query.size() - 1));
    required.add(origin.ofNew(space.terms().not(space.formula(sparsest))));
    for (Constraint constraint : element.constraints()) {
      if (constraint instanceof Constraint.Guarded cell
          && Constraint.allHold(cell.guard(), point)) {
        required.add(origin.ofNew(space.conjunction(cell.guard())));
      }
    }
    List<Term> wished =
        new ArrayList<>(
            equations.stream()
                .filter(equation -> !equation.equals(sparsest))
                .map(equation -> origin.ofNew(space.formula(equation)))
                .toList());
    Set<Term> possible =
        equations.stream()
            .filter(equation -> equation.holds(point))
            .map(equation -> origin.ofNew(space.formula(equation)))
            .collect(Collectors.toSet());
    for (int retry = 0; retry < MAX_RETRIES; retry++) {
      if (origin.isSatisfiable(
          Stream.concat(required.stream(), wished.stream()).toList(), budget)) {
        return origin.point(dimensions, space);
      }
      wished.removeAll(
          origin.core().stream()
              .filter(wish -> !possible.contains(wish))
              .collect(Collectors.toSet()));
    }
    return point;
  }

  /** The equations that apply where the point is. */
  private static List<Constraint.Compare> equations(List<Constraint> constraints, Point point) {
    List<Constraint.Compare> found = new ArrayList<>();
    for (Constraint constraint : constraints) {
      if (constraint instanceof Constraint.Compare compare && compare.isEquation()) {
        found.add(compare);
      } else if (constraint instanceof Constraint.Guarded cell
          && Constraint.allHold(cell.guard(), point)) {
        found.addAll(equations(cell.body(), point));
      }
    }
    return found;
  }
}
