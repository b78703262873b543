package dev.invstream.solver.nonlinear;

import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.term.Terms;

/** A back end whose non-linear queries go through {@link NonlinearSolver}. */
public record Nonlinear(SolverFactory backend) implements SolverFactory {
  @Override
  public String name() {
    return backend.name();
  }

  @Override
  public String describe() {
    return backend.describe();
  }

  @Override
  public Solver create(Terms terms, int seed) {
    return new NonlinearSolver(
        terms, backend.create(terms, seed), () -> backend.create(terms, seed), true);
  }

  @Override
  public Solver createForSearch(Terms terms, int seed) {
    return new NonlinearSolver(
        terms, backend.createForSearch(terms, seed), () -> backend.create(terms, seed), false);
  }
}
