package dev.invstream.engine;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Comparison;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a stream free of what is trivial or follows from what came before. A fact about one
 * location of a program says nothing about another, so the solver holds only one location's facts.
 */
public final class RedundancyFilter implements AutoCloseable {
  private static final long QUERY_MILLIS = 1000;

  private final Terms terms;
  private final Solver solver;
  private final Set<Term> counter;
  private final Set<Term> known = new HashSet<>();
  private final Set<Term> mentioned = new HashSet<>();

  /** The facts about each location, and under the empty key those about all. */
  private final Map<Map<Term, Term>, List<Term>> facts = new LinkedHashMap<>();

  private final List<Term> unasserted = new ArrayList<>();
  private int assertedForAll;
  private Map<Term, Term> focus = Map.of();
  private Solver.@Nullable Scope scope;

  public RedundancyFilter(TransitionSystem system, Solver solver) {
    this(system, ControlFlow.guess(system), solver);
  }

  RedundancyFilter(TransitionSystem system, Optional<ControlFlow> flow, Solver solver) {
    terms = system.terms();
    this.solver = solver;
    counter = Walk.variables(flow.map(ControlFlow::counter).orElse(List.of()));
    assume(system.constraint());
  }

  public void assume(Term fact) {
    if (known.add(fact)) {
      Map<Term, Term> location = location(fact);
      facts.computeIfAbsent(location, first -> new ArrayList<>()).add(fact);
      mentioned.addAll(Walk.variables(fact));
      if (location.isEmpty() || focus.isEmpty() || location.equals(focus)) {
        unasserted.add(fact);
      }
    }
  }

  /** Whether the formula has been assumed or found to follow. It asks no solver. */
  public boolean knows(Term formula) {
    return known.contains(formula);
  }

  /** The formulas that say something new, in their order. They are assumed from then on. */
  public List<Term> admit(List<Term> batch) {
    List<Term> admitted = new ArrayList<>();
    for (Term formula : batch) {
      if (isNew(formula)) {
        admitted.add(formula);
        assume(formula);
      }
    }
    return admitted;
  }

  /** False only if the formula follows from the facts. */
  boolean isNew(Term formula) {
    if (known.contains(formula) || formula.isTrue()) {
      return false;
    } else if (limitsFreeVariable(formula)) {
      return true;
    }
    turnTo(location(formula));
    try (Solver.Scope query = solver.push()) {
      solver.add(terms.not(formula));
      if (solver.check(List.of(), QUERY_MILLIS) != Answer.UNSAT) {
        return true;
      }
    }
    known.add(formula);
    return false;
  }

  private boolean limitsFreeVariable(Term formula) {
    Set<Term> summands =
        Comparison.of(formula).map(found -> found.form().coefficients().keySet()).orElse(Set.of());
    return summands.stream().allMatch(Term::isVar)
        && !mentioned.containsAll(summands)
        && !known.contains(terms.bool(false));
  }

  private void turnTo(Map<Term, Term> location) {
    if (scope != null && location.equals(focus)) {
      unasserted.forEach(solver::add);
    } else {
      if (scope != null) {
        scope.close();
      }
      List<Term> forAll = facts.getOrDefault(Map.of(), List.of());
      forAll.subList(assertedForAll, forAll.size()).forEach(solver::add);
      assertedForAll = forAll.size();
      scope = solver.push();
      focus = location;
      facts.forEach(
          (where, local) -> {
            if (!where.isEmpty() && (location.isEmpty() || where.equals(location))) {
              local.forEach(solver::add);
            }
          });
    }
    unasserted.clear();
  }

  /** The counter's values if the formula is an implication whose premise fixes them all. */
  private Map<Term, Term> location(Term formula) {
    Map<Term, Term> values = new HashMap<>();
    for (Term condition :
        formula.op() == Op.IMPLIES ? Walk.conjuncts(formula.arg(0)) : List.<Term>of()) {
      if (condition.op() == Op.EQ && condition.arg(1).isConst()) {
        values.put(condition.arg(0), condition.arg(1));
      } else {
        boolean negated = condition.op() == Op.NOT;
        values.put(negated ? condition.arg(0) : condition, terms.bool(!negated));
      }
    }
    values.keySet().retainAll(counter);
    return values.size() == counter.size() ? values : Map.of();
  }

  @Override
  public void close() {
    solver.close();
  }
}
