package dev.invstream.pass.program;

import dev.invstream.system.Definitions;
import dev.invstream.system.StateVariable;
import dev.invstream.term.Comparison;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The facts after an edge that follow from facts before it, without a solver. The assignments are
 * solved for the old values, and a fact survives if all of its variables can be had that way.
 */
final class Postcondition {
  private final Terms terms;
  private final Edge edge;
  private final boolean passes;
  private final Map<Term, Term> currentOf = new HashMap<>();
  private final Predicate<Term> isOld;
  private final Definitions solved;

  /** Unless the edge {@code passes} facts on, only what it establishes itself holds after it. */
  Postcondition(FlowGraph graph, Edge edge, boolean passes) {
    this.edge = edge;
    this.passes = passes;
    terms = graph.counter.terms();
    List<Term> parts = new ArrayList<>();
    List<Term> assignments = new ArrayList<>();
    for (StateVariable variable : graph.data) {
      Term value = edge.updates().getOrDefault(variable.current(), variable.next());
      currentOf.put(variable.next(), variable.current());
      (value == variable.current() ? parts : assignments).add(terms.eq(variable.next(), value));
    }
    parts.addAll(assignments);
    parts.add(edge.guard());
    Set<Term> data = new HashSet<>(currentOf.values());
    isOld = variable -> data.contains(variable) || graph.choices.contains(variable);
    solved = Definitions.extract(terms, terms.and(parts), isOld);
  }

  Edge edge() {
    return edge;
  }

  Set<Term> of(Set<Term> before) {
    List<Term> after = new ArrayList<>(solved.rest());
    after.addAll(new Substitution(terms, solved.values()).applyAll(passes ? before : Set.of()));
    after.removeIf(fact -> Walk.variables(fact).stream().anyMatch(isOld));
    return facts(terms, new Substitution(terms, currentOf).apply(terms.and(after)));
  }

  /** The conjuncts of a formula, with comparisons in normal form. */
  static Set<Term> facts(Terms terms, Term formula) {
    return Walk.conjuncts(formula).stream()
        .map(fact -> Comparison.of(fact).map(normal -> normal.toTerm(terms)).orElse(fact))
        .filter(fact -> !fact.isTrue())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The facts of either side that the other side shows too. */
  static Set<Term> join(Set<Term> first, Set<Term> second) {
    return Stream.concat(first.stream(), second.stream())
        .filter(fact -> shows(first, fact) && shows(second, fact))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Whether one of the facts is the goal, is false, or is a tighter bound on the same sum. */
  static boolean shows(Set<Term> facts, Term goal) {
    if (facts.contains(goal) || facts.stream().anyMatch(Term::isFalse)) {
      return true;
    }
    Comparison wanted = Comparison.of(goal).orElse(null);
    return wanted != null
        && wanted.relation() != Comparison.Relation.EQ
        && facts.stream()
            .flatMap(fact -> Comparison.of(fact).stream())
            .flatMap(known -> known.halves().stream())
            .filter(known -> known.form().coefficients().equals(wanted.form().coefficients()))
            .anyMatch(
                known -> {
                  int slack = known.form().constant().compareTo(wanted.form().constant());
                  return slack > 0 || (slack == 0 && wanted.relation() == Comparison.Relation.LE);
                });
  }
}
