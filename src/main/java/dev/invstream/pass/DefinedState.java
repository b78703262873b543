package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Finds the conjuncts of the initial condition that the relation repeats for the next state, which
 * is how synchronous languages define a variable by others. They hold in every state.
 */
final class DefinedState implements Pass {
  @Override
  public Reduction apply(TransitionSystem system, Supplier<Solver> solvers, Runnable checkpoint) {
    Set<Term> relation = new HashSet<>(Walk.conjuncts(system.trans()));
    Unrolling unrolling = new Unrolling(system);
    List<Term> facts =
        Walk.conjuncts(system.init()).stream()
            .filter(conjunct -> relation.contains(unrolling.at(conjunct, 1)))
            .toList();
    return facts.isEmpty()
        ? new Reduction.None(system)
        : new Restriction(system, system, system.terms().and(facts));
  }
}
