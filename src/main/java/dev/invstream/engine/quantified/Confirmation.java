package dev.invstream.engine.quantified;

import dev.invstream.domain.quantified.Clause;
import dev.invstream.domain.quantified.Vocabulary;
import dev.invstream.engine.Context;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.Certificate;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Asks the SMT solver whether formulas are inductive for every size, one action at a time. */
final class Confirmation {
  private final Context context;
  private final Protocol protocol;
  private final Terms terms;
  private final Unrolling unrolling;

  Confirmation(Context context, Protocol protocol) {
    this.context = context;
    this.protocol = protocol;
    terms = context.terms();
    unrolling = new Unrolling(protocol.system());
  }

  /**
   * Submits clauses that prove the property on an instance, if they do for every size; whether it
   * is now decided. Fewer clauses are easier for every solver, but may fail on larger instances.
   */
  boolean prove(Property.Invariant property, Instance instance, List<Clause> clauses) {
    Vocabulary vocabulary = instance.layout.vocabulary();
    List<Clause> fewer = instance.reduce(property.formula(), clauses);
    return submit(property, vocabulary, fewer)
        || (fewer.size() < clauses.size() && submit(property, vocabulary, clauses));
  }

  private boolean submit(Property.Invariant property, Vocabulary vocabulary, List<Clause> clauses) {
    List<Term> formulas = new ArrayList<>(Walk.conjuncts(property.formula()));
    clauses.forEach(clause -> formulas.add(vocabulary.formula(clause)));
    if (!failing(terms.bool(true), formulas, 1).isEmpty()) {
      return false;
    }
    context.lemmas().publishNew(terms.and(formulas), 1, Quantified.NAME);
    return context.goals().prove(new Certificate(property.id(), terms.and(formulas), 1));
  }

  /** Those of the formulas that are inductive together, where {@code given} holds before a step. */
  List<Term> survivors(Term given, List<Term> formulas) {
    List<Term> alive = new ArrayList<>(formulas);
    boolean dropped = true;
    while (dropped && !alive.isEmpty()) {
      dropped = alive.removeAll(failing(given, alive, alive.size()));
    }
    return alive;
  }

  /** Up to so many of the formulas that the solver refutes or gives up on. */
  private Set<Term> failing(Term given, List<Term> formulas, int enough) {
    Set<Term> failing = new HashSet<>();
    TransitionSystem system = protocol.system();
    try (Solver solver = context.resources().newSolver()) {
      solver.add(system.constraint());
      sift(solver, system.init(), formulas, 0, failing, enough);
      solver.add(terms.and(given, terms.and(formulas)));
      solver.add(terms.and(protocol.frame(), unrolling.at(system.constraint(), 1)));
      for (Protocol.Action action : protocol.actions()) {
        sift(solver, action.formula(), formulas, 1, failing, enough);
      }
    }
    return failing;
  }

  private void sift(
      Solver solver, Term premise, List<Term> formulas, int step, Set<Term> failing, int enough) {
    for (Term formula : formulas) {
      if (failing.size() < enough
          && !failing.contains(formula)
          && !follows(solver, premise, unrolling.at(formula, step))) {
        failing.add(formula);
      }
    }
  }

  private boolean follows(Solver solver, Term premise, Term goal) {
    try (Solver.Scope scope = solver.push()) {
      solver.add(terms.and(premise, terms.not(goal)));
      return solver.check(List.of(), Tuning.USED.confirmMillis()) == Answer.UNSAT;
    }
  }
}
