package dev.invstream.engine;

import dev.invstream.solver.LimitedSolver;
import dev.invstream.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * A part of an engine's resources, for another engine that it runs. Closing it closes the solvers.
 */
public final class Allowance implements Resources, AutoCloseable {
  private final Resources whole;
  private final long firstQuery;
  private final long maxQueries;
  private final long start;
  private final long maxMillis;
  private final List<Solver> solvers = new ArrayList<>();

  /** Unwinds the engine whose allowance is spent. */
  public static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Spent() {
      super(null, null, false, false);
    }
  }

  public Allowance(Resources whole, long maxQueries, long maxMillis) {
    this.whole = whole;
    this.maxQueries = maxQueries;
    this.maxMillis = maxMillis;
    firstQuery = whole.queries();
    start = whole.workMillis();
  }

  @Override
  public Solver newSolver() {
    Solver solver = new LimitedSolver(whole.newSolver(), this::millisLeft);
    solvers.add(solver);
    return solver;
  }

  private long millisLeft() {
    long left = maxMillis - workMillis();
    if (left <= 0 || queries() >= maxQueries) {
      throw new Spent();
    }
    return left;
  }

  @Override
  public Solver.Scope onStop(Runnable interrupt) {
    return whole.onStop(interrupt);
  }

  @Override
  public void checkpoint() {
    whole.checkpoint();
    millisLeft();
  }

  @Override
  public boolean await(BooleanSupplier condition) {
    return condition.getAsBoolean();
  }

  @Override
  public void yieldShare() {}

  @Override
  public long workMillis() {
    return whole.workMillis() - start;
  }

  @Override
  public long queries() {
    return whole.queries() - firstQuery;
  }

  @Override
  public void count(String statistic, long amount) {
    whole.count(statistic, amount);
  }

  @Override
  public int seed() {
    return whole.seed();
  }

  @Override
  public void close() {
    solvers.forEach(Solver::close);
  }
}
