package dev.invstream.engine.absint;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Space;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** An element's conjuncts as formulas for the stream, the simplest first. */
final class Conjuncts {
  private final Partition a;
  private final Space space;
  private final Terms terms;

  /** A constraint, and the conditions under which it holds. */
  private record Conjunct(List<Term> guard, Constraint body) {
    int size() {
      if (body instanceof Constraint.Compare compare) {
        return 2 * compare.comparison().form().coefficients().size()
            - (compare.isEquation() ? 1 : 0);
      } else if (body instanceof Constraint.Divides divides) {
        return 2 * divides.form().coefficients().size();
      } else if (body instanceof Constraint.Vanishes vanishes) {
        return 10 * vanishes.polynomial().degree();
      }
      return body instanceof Constraint.Literal literal && !literal.dimension().isVar() ? 5 : 0;
    }
  }

  Conjuncts(Partition a, Space space) {
    this.a = a;
    this.space = space;
    terms = space.terms();
  }

  /** Formulas whose conjunction is {@code γ(a)}. Each fact stands under the shortest guard. */
  List<Term> invariant() {
    Map<Term, List<Cell>> places = places();
    List<Term> formulas = new ArrayList<>(List.of(terms.or(places.keySet())));
    Set<Constraint> everywhere = common(a.phases());
    formulas.addAll(formulas(flatten(List.of(), everywhere)));
    places.forEach((place, cells) -> formulas.addAll(at(place, cells, everywhere)));
    return formulas;
  }

  /** Many cells are one disjunction, which is far shorter than their facts, each with its guard. */
  private List<Term> at(Term place, List<Cell> cells, Set<Constraint> everywhere) {
    Set<Constraint> known = common(cells.stream().flatMap(cell -> cell.phases.stream()).toList());
    List<Term> formulas =
        new ArrayList<>(formulas(flatten(Walk.conjuncts(place), without(known, everywhere))));
    known.addAll(everywhere);
    if (cells.size() > Tuning.DEFAULT.sizes().listedCells()) {
      formulas.add(
          oneOf(place, cells, cell -> terms.and(terms.and(cell.conditions), phases(cell, known))));
      return formulas;
    }
    formulas.add(oneOf(place, cells, cell -> terms.and(cell.conditions)));
    for (Cell cell : cells) {
      Set<Constraint> shared = common(cell.phases);
      formulas.addAll(formulas(flatten(Walk.conjuncts(cell.guard(terms)), without(shared, known))));
      formulas.add(terms.implies(cell.guard(terms), phases(cell, shared)));
    }
    return formulas;
  }

  private Term oneOf(Term place, List<Cell> cells, Function<Cell, Term> formula) {
    return terms.implies(place, terms.or(cells.stream().map(formula).toList()));
  }

  private Term phases(Cell cell, Set<Constraint> known) {
    return terms.or(
        cell.phases.stream()
            .map(phase -> space.conjunction(without(phase.element.constraints(), known)))
            .toList());
  }

  /** Guesses: each conjunct with its guard and without, and each equation also as its halves. */
  List<Term> candidates() {
    Set<Conjunct> found = new LinkedHashSet<>();
    for (Cell cell : a.cells()) {
      for (Conjunct conjunct : flatten(Walk.conjuncts(cell.guard(terms)), common(cell.phases))) {
        for (Constraint form : withHalves(conjunct.body())) {
          found.add(new Conjunct(List.of(), form));
          found.add(new Conjunct(conjunct.guard(), form));
        }
      }
    }
    Map<Term, List<Cell>> places = places();
    List<Term> formulas = new ArrayList<>(List.of(terms.or(places.keySet())));
    places.forEach(
        (place, cells) -> formulas.add(oneOf(place, cells, cell -> terms.and(cell.conditions))));
    formulas.addAll(formulas(found));
    return formulas.stream().limit(Tuning.DEFAULT.sizes().candidates()).toList();
  }

  private Map<Term, List<Cell>> places() {
    return a.cells().stream()
        .collect(
            Collectors.groupingBy(cell -> cell.place, LinkedHashMap::new, Collectors.toList()));
  }

  /** What all the phases state, and the weakest bound on each form that they all bound. */
  private static Set<Constraint> common(List<Cell.Phase> phases) {
    if (phases.size() < 2) {
      return new LinkedHashSet<>(
          phases.isEmpty() ? List.of() : phases.get(0).element.constraints());
    }
    Set<Constraint> common = new LinkedHashSet<>(phases.get(0).element.constraints());
    Map<Linear, Comparison> bounds = bounds(common);
    for (Cell.Phase phase : phases.subList(1, phases.size())) {
      common.retainAll(new HashSet<>(phase.element.constraints()));
      Map<Linear, Comparison> own = bounds.isEmpty() ? bounds : bounds(phase.element.constraints());
      bounds.keySet().retainAll(own.keySet());
      bounds.replaceAll((form, bound) -> weaker(bound, own.getOrDefault(form, bound)));
    }
    bounds.values().forEach(bound -> common.add(new Constraint.Compare(bound)));
    return common;
  }

  private static Map<Linear, Comparison> bounds(Collection<Constraint> constraints) {
    Map<Linear, Comparison> bounds = new LinkedHashMap<>();
    for (Constraint constraint : constraints) {
      if (constraint instanceof Constraint.Compare compare) {
        for (Comparison half : compare.comparison().halves()) {
          bounds.merge(
              half.form().withConstant(Rational.ZERO),
              half,
              (one, other) -> weaker(one, other).equals(one) ? other : one);
        }
      }
    }
    return bounds;
  }

  private static Comparison weaker(Comparison one, Comparison other) {
    int order = one.form().constant().compareTo(other.form().constant());
    return order < 0 || (order == 0 && one.relation() == Comparison.Relation.LE) ? one : other;
  }

  /** Leaves out what is known, and the bounds that are halves of equations. */
  private static List<Constraint> without(Collection<Constraint> all, Set<Constraint> known) {
    Set<Constraint> halves = new HashSet<>();
    all.forEach(constraint -> withHalves(constraint).stream().skip(1).forEach(halves::add));
    return all.stream().filter(each -> !known.contains(each) && !halves.contains(each)).toList();
  }

  private static List<Constraint> withHalves(Constraint constraint) {
    List<Constraint> forms = new ArrayList<>(List.of(constraint));
    if (constraint instanceof Constraint.Compare compare && compare.isEquation()) {
      compare.comparison().halves().forEach(half -> forms.add(new Constraint.Compare(half)));
    }
    return forms;
  }

  private List<Conjunct> flatten(List<Term> guard, Collection<Constraint> constraints) {
    List<Conjunct> found = new ArrayList<>();
    for (Constraint constraint : constraints) {
      if (constraint instanceof Constraint.Guarded part) {
        List<Term> longer = new ArrayList<>(guard);
        part.guard().forEach(literal -> longer.add(space.formula(literal)));
        found.addAll(flatten(longer, without(part.body(), Set.of())));
      } else {
        found.add(new Conjunct(guard, constraint));
      }
    }
    return found;
  }

  private List<Term> formulas(Collection<Conjunct> conjuncts) {
    return conjuncts.stream()
        .sorted(
            Comparator.comparingInt((Conjunct conjunct) -> conjunct.guard().size())
                .thenComparingInt(Conjunct::size))
        .map(conjunct -> terms.implies(terms.and(conjunct.guard()), space.formula(conjunct.body())))
        .toList();
  }
}
