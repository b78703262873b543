package dev.invstream.engine;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Finds the largest subset of some formulas that is k-inductive, by dropping those that a model
 * refutes until none is refuted (Houdini; Kahsai, Ge and Tinelli for k above 1).
 */
public final class Induction implements AutoCloseable {
  private final Terms terms;
  private final Unrolling unrolling;
  private final Solver base;
  private final Solver step;
  private final int k;

  /** {@code assumption} is taken to hold in every state but the last. */
  public Induction(TransitionSystem system, Term assumption, int k, Supplier<Solver> solvers) {
    this.k = k;
    terms = system.terms();
    unrolling = new Unrolling(system);
    base = solvers.get();
    base.add(system.init());
    base.add(system.constraint());
    step = solvers.get();
    step.add(system.constraint());
    for (int i = 0; i < k; i++) {
      step.add(unrolling.transition(i));
      step.add(unrolling.at(assumption, i));
    }
  }

  /** Takes a proven invariant for granted from now on. */
  public void assume(Term fact) {
    for (int i = 0; i <= k; i++) {
      step.add(unrolling.at(fact, i));
    }
  }

  /** The survivors; none if the solver gives up or {@code millisLeft} reaches 0 first. */
  public List<Term> survivors(List<Term> candidates, LongSupplier millisLeft) {
    List<Term> alive = new ArrayList<>(candidates);
    try (Solver.Scope scope = base.push()) {
      for (int depth = 0; depth < k; depth++) {
        filter(base, alive, depth, 0, millisLeft);
        if (depth + 1 < k) {
          base.add(unrolling.transition(depth));
        }
      }
    }
    try (Solver.Scope scope = step.push()) {
      filter(step, alive, k, k, millisLeft);
    }
    return alive;
  }

  /** Drops what can fail at {@code depth} while all that is left holds in the first states. */
  private void filter(
      Solver solver, List<Term> alive, int depth, int assumedStates, LongSupplier millisLeft) {
    while (!alive.isEmpty()) {
      List<Term> query = new ArrayList<>();
      for (int i = 0; i < assumedStates; i++) {
        for (Term candidate : alive) {
          query.add(unrolling.at(candidate, i));
        }
      }
      query.add(
          terms.not(
              terms.and(alive.stream().map(candidate -> unrolling.at(candidate, depth)).toList())));
      long limit = millisLeft.getAsLong();
      Answer answer = limit > 0 ? solver.check(query, limit) : Answer.UNKNOWN;
      if (answer == Answer.UNSAT) {
        return;
      }
      Valuation model = new Valuation(terms, solver);
      if (answer == Answer.UNKNOWN
          || !alive.removeIf(candidate -> !model.isTrue(unrolling.at(candidate, depth)))) {
        alive.clear();
      }
    }
  }

  @Override
  public void close() {
    base.close();
    step.close();
  }
}
