package dev.invstream.engine;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The conjuncts of an inductive invariant that its proof of a property uses, found by unsat cores
 * (Ghassabani, Gacek and Whalen's inductive validity cores). An idle non-linear conjunct can cost a
 * stock solver more than the whole proof.
 */
public final class Support {
  private final Terms terms;
  private final Solver solver;
  private final Set<Term> needed = new LinkedHashSet<>();
  private final Deque<Term> unproved = new ArrayDeque<>();

  private Support(Terms terms, Solver solver) {
    this.terms = terms;
    this.solver = solver;
  }

  /** A part of the invariant that proves the property too; all of it if the solver gives up. */
  public static Term of(TransitionSystem system, Term invariant, Term property, Solver solver) {
    Support support = new Support(system.terms(), solver);
    List<Term> all = Walk.conjuncts(invariant);
    List<Term> others = new ArrayList<>(all);
    others.removeAll(Walk.conjuncts(property));
    solver.add(system.constraint());
    // A property that follows from the rest need not be shown inductive itself.
    List<Term> usable = support.derive(property, others) ? others : all;
    if (usable.size() > others.size() && !support.derive(property, all)) {
      return invariant;
    }
    Unrolling unrolling = new Unrolling(system);
    solver.add(unrolling.transition(0));
    while (!support.unproved.isEmpty()) {
      Term next = unrolling.at(support.unproved.remove(), 1);
      if (!support.derive(next, List.copyOf(support.needed)) && !support.derive(next, usable)) {
        return invariant;
      }
    }
    return system.terms().and(all.stream().filter(support.needed::contains).toList());
  }

  /** Whether the goal follows from the premises. Those that it takes become needed. */
  private boolean derive(Term goal, List<Term> premises) {
    List<Term> query = new ArrayList<>(premises);
    query.add(terms.not(goal));
    if (solver.check(query) != Answer.UNSAT) {
      return false;
    }
    solver.core().stream().filter(premises::contains).filter(needed::add).forEach(unproved::add);
    return true;
  }
}
