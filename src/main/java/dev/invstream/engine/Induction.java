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

  /**
   * The survivors. If the solver gives up on them together, each half is tried on its own, the
   * first before the second, until {@code millisLeft} reaches 0.
   */
  public List<Term> survivors(List<Term> candidates, LongSupplier millisLeft) {
    List<Term> proved = new ArrayList<>();
    sift(new ArrayList<>(candidates), proved, millisLeft);
    return proved;
  }

  private void sift(List<Term> alive, List<Term> proved, LongSupplier millisLeft) {
    if (holdAtFirst(alive, millisLeft) && arePreserved(alive, proved, millisLeft)) {
      proved.addAll(alive);
    } else if (alive.size() > 1 && millisLeft.getAsLong() > 0) {
      int half = alive.size() / 2;
      sift(new ArrayList<>(alive.subList(0, half)), proved, millisLeft);
      sift(new ArrayList<>(alive.subList(half, alive.size())), proved, millisLeft);
    }
  }

  private boolean holdAtFirst(List<Term> alive, LongSupplier millisLeft) {
    try (Solver.Scope scope = base.push()) {
      for (int depth = 0; depth < k; depth++) {
        if (depth > 0) {
          base.add(unrolling.transition(depth - 1));
        }
        if (!filter(base, alive, depth, 0, millisLeft)) {
          return false;
        }
      }
      return true;
    }
  }

  private boolean arePreserved(List<Term> alive, List<Term> proved, LongSupplier millisLeft) {
    try (Solver.Scope scope = step.push()) {
      proved.forEach(this::assume);
      return filter(step, alive, k, k, millisLeft);
    }
  }

  /**
   * Drops what can fail at {@code depth} while all that is left holds in the first states. False if
   * the solver gives up.
   */
  private boolean filter(
      Solver solver, List<Term> alive, int depth, int assumedStates, LongSupplier millisLeft) {
    while (!alive.isEmpty()) {
      // One query for several candidates leaves time for their halves.
      long limit = alive.size() > 1 ? millisLeft.getAsLong() / 2 : millisLeft.getAsLong();
      if (limit <= 0) {
        return false;
      }
      List<Term> query = new ArrayList<>();
      for (int i = 0; i < assumedStates; i++) {
        for (Term candidate : alive) {
          query.add(unrolling.at(candidate, i));
        }
      }
      query.add(
          terms.not(
              terms.and(alive.stream().map(candidate -> unrolling.at(candidate, depth)).toList())));
      Answer answer = solver.check(query, limit);
      if (answer != Answer.SAT) {
        return answer == Answer.UNSAT;
      }
      Valuation model = new Valuation(terms, solver);
      if (!alive.removeIf(candidate -> !model.isTrue(unrolling.at(candidate, depth)))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() {
    base.close();
    step.close();
  }
}
