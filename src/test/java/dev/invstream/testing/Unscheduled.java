package dev.invstream.testing;

import dev.invstream.engine.Resources;
import dev.invstream.solver.Answer;
import dev.invstream.solver.ForwardingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** The resources of an engine that runs alone on Z3. Its time stands still. */
public final class Unscheduled implements Resources, AutoCloseable {
  private final Terms terms;
  private final Set<Solver> open = new HashSet<>();
  private long queries;

  public Unscheduled(Terms terms) {
    this.terms = terms;
  }

  @Override
  public Solver newSolver() {
    Solver solver =
        new ForwardingSolver(new Z3().createForSearch(terms, 0)) {
          @Override
          public Answer check(List<Term> assumptions, long limitMillis) {
            queries++;
            return super.check(assumptions, NO_LIMIT);
          }

          @Override
          public void close() {
            if (open.remove(this)) {
              super.close();
            }
          }
        };
    open.add(solver);
    return solver;
  }

  @Override
  public Solver.Scope onStop(Runnable interrupt) {
    return () -> {};
  }

  @Override
  public void checkpoint() {}

  @Override
  public boolean await(BooleanSupplier condition) {
    return condition.getAsBoolean();
  }

  @Override
  public void yieldShare() {}

  @Override
  public long workMillis() {
    return 0;
  }

  @Override
  public long queries() {
    return queries;
  }

  @Override
  public void count(String statistic, long amount) {}

  @Override
  public int seed() {
    return 0;
  }

  @Override
  public void close() {
    List.copyOf(open).forEach(Solver::close);
  }
}
