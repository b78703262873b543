package dev.invstream.engine.cells;

import dev.invstream.system.Definitions;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Predicates about an arbitrary cell, read off the system. Each access gives a view: what the
 * system says when it accesses {@code a[e]} is said of the cell {@code k}, by solving {@code k = e}
 * for a variable that moves. So {@code a[n - i] := i} under {@code i < n} gives {@code a[k] = n -
 * k} and {@code 0 < k}.
 */
final class Predicates {
  private final Terms terms;
  private final Atoms atoms;
  private final Indices indices;
  private final Set<Term> speakable;
  private final Set<Term> frozen;

  /** Indices of the claim that the relation does not look at: the claim is about all of them. */
  private final Set<Term> spectators;

  private final Set<Term> found = new LinkedHashSet<>();

  /** Whether an equation about cells stays whole, which halves the clauses where it suffices. */
  private boolean whole;

  /** {@code frozen} are the variables that no step changes. */
  Predicates(TransitionSystem system, Term claim, Indices indices, Set<Term> frozen) {
    this.indices = indices;
    this.frozen = frozen;
    terms = system.terms();
    atoms = new Atoms(system, claim);
    speakable = new HashSet<>(system.carried());
    speakable.removeAll(system.inputs());
    speakable.addAll(indices.variables());
    spectators = Walk.variables(Reads.indicesIn(List.of(claim)));
    spectators.removeAll(Walk.variables(atoms.ofStep));
    spectators.retainAll(frozen);
  }

  /** The system's own atoms and their views, and what so many steps backward make of those. */
  List<Term> mine(int steps, List<Term> facts) {
    whole = steps == 0;
    atoms.ofClaim.forEach(this::addViews);
    atoms.ofInit.forEach(this::add);
    for (Term index : indices.variables()) {
      for (Term accessed : accessed(index)) {
        add(terms.eq(index, accessed));
        if (index.sort() instanceof Sort.BitVec) {
          add(terms.apply(Op.BVULT, index, accessed));
        }
      }
    }
    atoms.ofInit.forEach(this::addViews);
    atoms.ofStep.forEach(this::addViews);
    atoms.writes.forEach(this::addWrittenData);
    addPairs();
    facts.forEach(fact -> Atoms.in(fact).forEach(this::add));
    Set<Term> claimed = new LinkedHashSet<>(atoms.ofClaim);
    for (int step = 0; step < steps; step++) {
      claimed.addAll(beforeExit());
      addRemainders();
      addCellPreimages();
      claimed.addAll(preimages(claimed));
      claimed.forEach(this::addViews);
    }
    return found.stream().limit(Tuning.USED.predicates()).toList();
  }

  /** Where an index is with respect to the writes, and to where those began. */
  List<Term> positions() {
    for (Atoms.Write write : atoms.writes) {
      Term index = indices.ofSort(write.index().sort()).orElse(null);
      if (index != null && index.sort().isInt() && !pivots(write.index()).isEmpty()) {
        boolean falling = falls(write.index());
        List<Term> ends = new ArrayList<>(List.of(write.index()));
        Map<Term, Term> start =
            Definitions.extract(terms, terms.and(atoms.ofInit), pivots(write.index())::contains)
                .values();
        ends.add(new Substitution(terms, start).apply(write.index()));
        ends.forEach(end -> add(falling ? terms.le(index, end) : terms.lt(index, end)));
      }
    }
    return found.stream().limit(Tuning.USED.partitions()).toList();
  }

  private boolean falls(Term accessed) {
    Linear form = Linear.of(accessed);
    return atoms.assignments.stream()
        .anyMatch(each -> form.coefficient(each.variable()).multiply(stride(each)).signum() < 0);
  }

  /** The constant that is added, or else 0. */
  private static Rational stride(Atoms.Assignment assignment) {
    if (!assignment.variable().sort().isInt()) {
      return Rational.ZERO;
    }
    Linear change = Linear.difference(assignment.value(), assignment.variable());
    return change.isConstant() ? change.constant() : Rational.ZERO;
  }

  private List<Term> accessed(Term index) {
    return atoms.accessed.stream()
        .filter(accessed -> accessed.sort().equals(index.sort()))
        .toList();
  }

  /** The atom, and the atom as seen from each index in turn. */
  private void addViews(Term atom) {
    Set<Term> seen = new LinkedHashSet<>(List.of(atom));
    for (Term index : indices.variables()) {
      for (Term earlier : List.copyOf(seen)) {
        List<Term> read = readIndices(earlier);
        for (Term accessed : accessed(index)) {
          if (read.isEmpty()
              ? !indices.occurIn(earlier) || isOpen(earlier)
              : read.contains(accessed)) {
            seen.addAll(views(earlier, accessed, index));
          }
        }
      }
    }
    seen.stream().filter(view -> !isOpen(view)).forEach(this::add);
  }

  private boolean isOpen(Term atom) {
    return !Collections.disjoint(spectators, Walk.variables(atom));
  }

  private static List<Term> readIndices(Term atom) {
    return Walk.subterms(List.of(atom)).stream()
        .filter(term -> term.op() == Op.SELECT)
        .map(read -> read.arg(1))
        .toList();
  }

  /** The variables for which {@code k = accessed} may be solved. */
  private List<Term> pivots(Term accessed) {
    Collection<Term> parts =
        accessed.sort().isInt() ? Linear.of(accessed).coefficients().keySet() : List.of(accessed);
    return parts.stream()
        .filter(part -> part.isVar() || part.op() == Op.BOUND)
        .filter(part -> !frozen.contains(part) || spectators.contains(part))
        .toList();
  }

  private List<Term> views(Term term, Term accessed, Term index) {
    Map<Term, Term> moved = new HashMap<>();
    for (Term read : Walk.subterms(List.of(term))) {
      if (read.op() == Op.SELECT && read.arg(1) == accessed) {
        moved.put(read, terms.apply(Op.SELECT, read.arg(0), index));
      }
    }
    if (!accessed.isConst()) {
      moved.put(accessed, index);
    }
    Term direct = new Substitution(terms, moved).apply(term);
    if (!index.sort().isInt() || pivots(accessed).isEmpty()) {
      return List.of(direct);
    }
    Linear equation = Linear.difference(accessed, index);
    List<Term> views = new ArrayList<>();
    for (Term pivot : pivots(accessed)) {
      Linear value = equation.solve(pivot);
      if (equation.solvableFor(pivot)) {
        Map<Term, Term> solved = Map.of(pivot, value.toTerm(terms, Sort.INT));
        views.add(Atoms.normal(terms, new Substitution(terms, solved).apply(direct)));
      } else {
        Comparison.of(direct).stream()
            .flatMap(whole -> whole.halves().stream())
            .map(half -> new Comparison(half.form().substitute(pivot, value), half.relation()))
            .forEach(scaled -> views.add(scaled.toTerm(terms)));
      }
    }
    return views;
  }

  /** What is asked of a value before it is written may hold of the cell afterwards. */
  private void addWrittenData(Atoms.Write write) {
    Term index = indices.ofSort(write.index().sort()).orElse(null);
    if (index != null
        && !write.value().isConst()
        && Collections.disjoint(Walk.variables(write.value()), pivots(write.index()))) {
      Substitution written =
          new Substitution(
              terms, Map.of(write.value(), terms.apply(Op.SELECT, write.array(), index)));
      Stream.of(atoms.ofClaim, atoms.ofInit, atoms.ofStep)
          .flatMap(Set::stream)
          .map(written)
          .filter(atom -> !isOpen(atom))
          .forEach(this::add);
    }
  }

  /** How two indices compare, and their cells. */
  private void addPairs() {
    List<Term> pair = indices.variables();
    if (pair.size() == 2 && pair.get(0).sort().equals(pair.get(1).sort())) {
      add(terms.eq(pair.get(0), pair.get(1)));
      for (Term read : Reads.in(List.copyOf(found))) {
        if (read.arg(1) == pair.get(0)) {
          add(terms.eq(read, terms.apply(Op.SELECT, read.arg(0), pair.get(1))));
        }
      }
    }
  }

  private void addRemainders() {
    for (Term index : indices.variables()) {
      for (Term accessed : index.sort().isInt() ? accessed(index) : List.<Term>of()) {
        for (Term pivot : pivots(accessed)) {
          Rational factor = Linear.of(accessed).coefficient(pivot);
          addRemainders(index, factor);
          for (Atoms.Assignment assignment : atoms.assignments) {
            if (assignment.variable() == pivot) {
              addRemainders(index, factor.multiply(stride(assignment)));
              addRemainders(pivot, stride(assignment));
            }
          }
        }
      }
    }
  }

  private void addRemainders(Term number, Rational stride) {
    if (stride.isInteger() && stride.abs().compareTo(Rational.of(Tuning.USED.modulus())) <= 0) {
      int modulus = stride.abs().numerator().intValue();
      for (int remainder = 1; remainder < modulus; remainder++) {
        add(
            terms.lt(
                terms.apply(Op.MOD, number, terms.integer(modulus)), terms.integer(remainder)));
      }
    }
  }

  /** What must hold before a write for a predicate about the cell to hold after it. */
  private void addCellPreimages() {
    List<Term> before = List.copyOf(found);
    for (Atoms.Write write : atoms.writes) {
      Term index = indices.ofSort(write.index().sort()).orElse(null);
      if (index != null) {
        for (Term value : views(write.value(), write.index(), index)) {
          Map<Term, Term> written = Map.of(terms.apply(Op.SELECT, write.array(), index), value);
          new Substitution(terms, written).applyAll(before).forEach(this::add);
        }
      }
    }
  }

  /** A claim about a loop's bound may hold of its counter all along. */
  private List<Term> beforeExit() {
    List<Term> earlier = new ArrayList<>();
    for (Term guard : atoms.ofStep) {
      Linear form =
          Comparison.of(guard)
              .filter(found -> found.relation() != Comparison.Relation.EQ)
              .map(Comparison::form)
              .orElse(Linear.of(Rational.ZERO));
      Set<Term> parts = form.coefficients().keySet();
      for (Term bound :
          frozen.containsAll(parts) || !form.overIntegers() ? Set.<Term>of() : parts) {
        if (frozen.contains(bound) && form.solvableFor(bound)) {
          // The guard may be that of the loop or that of its exit.
          for (Linear exit : List.of(form, form.minus(Linear.of(Rational.ONE)))) {
            Map<Term, Term> counter = Map.of(bound, exit.solve(bound).toTerm(terms, Sort.INT));
            earlier.addAll(new Substitution(terms, counter).applyAll(atoms.ofClaim));
          }
        }
      }
    }
    return earlier;
  }

  private List<Term> preimages(Set<Term> claimed) {
    return atoms.assignments.stream()
        .flatMap(
            assignment ->
                new Substitution(terms, Map.of(assignment.variable(), assignment.value()))
                    .applyAll(claimed).stream())
        .map(atom -> Atoms.normal(terms, atom))
        .distinct()
        .limit(Tuning.USED.predicates())
        .toList();
  }

  /** A numeric equation goes in as its two halves. A read at a moving index has its views. */
  private void add(Term atom) {
    if (atom.isConst()
        || atom.mentionsBound()
        || !speakable.containsAll(Walk.variables(atom))
        || Walk.variables(readIndices(atom)).stream()
            .anyMatch(part -> !frozen.contains(part) && !indices.variables().contains(part))) {
      return;
    }
    Optional<Comparison> comparison = Comparison.of(Atoms.normal(terms, atom));
    if (comparison.isEmpty()) {
      found.add(atom);
      return;
    }
    for (Comparison half :
        whole && atom.mentions(Op.SELECT) ? List.of(comparison.get()) : comparison.get().halves()) {
      if (!half.form().isConstant()
          && (half.relation() == Comparison.Relation.EQ
              || !found.contains(half.complement().toTerm(terms)))) {
        found.add(half.toTerm(terms));
      }
    }
  }
}
