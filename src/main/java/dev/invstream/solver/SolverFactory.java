package dev.invstream.solver;

import dev.invstream.term.Terms;

/** One back end. Any thread may use it; native code is loaded on first use. */
public interface SolverFactory {
  /** The name as the user gives it, such as {@code z3}. */
  String name();

  /**
   * The version and where it was found.
   *
   * @throws SolverUnavailableException if it cannot be loaded or started
   */
  String describe();

  /**
   * A new, empty solver for the calling thread.
   *
   * @throws SolverUnavailableException if it cannot be loaded or started
   */
  Solver create(Terms terms, int seed);

  /**
   * Like {@link #create}, with settings for many small queries. Evidence is not checked with it.
   */
  default Solver createForSearch(Terms terms, int seed) {
    return create(terms, seed);
  }
}
