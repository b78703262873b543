package dev.invstream.solver.z3;

import com.microsoft.z3.Native;
import dev.invstream.solver.Alarm;
import dev.invstream.solver.Backend;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.SolverUnavailableException;
import dev.invstream.solver.guard.Guard;
import dev.invstream.term.Terms;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The Z3 back end. */
public final class Z3 implements SolverFactory {
  private final Alarm.Clock clock = new Alarm.Clock();

  /** A context costs megabytes and milliseconds, so the open solvers of a thread share one. */
  private final Map<Thread, Z3Context> contexts = new ConcurrentHashMap<>();

  @Override
  public String name() {
    return "z3";
  }

  @Override
  public String describe() {
    try {
      return Native.getFullVersion() + ", bundled";
    } catch (LinkageError e) {
      throw unavailable(e);
    }
  }

  @Override
  public Solver create(Terms terms, int seed) {
    return create(terms, seed, false);
  }

  @Override
  public Solver createForSearch(Terms terms, int seed) {
    return create(terms, seed, true);
  }

  private Solver create(Terms terms, int seed, boolean tuned) {
    return Guard.solver(terms, () -> open(terms, seed, tuned));
  }

  private Backend open(Terms terms, int seed, boolean tuned) {
    try {
      contexts.values().removeIf(Z3Context::isClosed);
      Z3Context context =
          contexts.compute(
              Thread.currentThread(),
              (thread, open) ->
                  open != null && open.terms == terms && !open.isClosed()
                      ? open.share()
                      : new Z3Context(terms));
      return new Z3Backend(context, clock, seed, tuned);
    } catch (LinkageError e) {
      throw unavailable(e);
    }
  }

  /** Z3's Horn engine, for one query. */
  public Spacer spacer(Terms terms) {
    try {
      return new Spacer(new Z3Context(terms), clock);
    } catch (LinkageError e) {
      throw unavailable(e);
    }
  }

  private static SolverUnavailableException unavailable(LinkageError e) {
    return new SolverUnavailableException("z3 cannot be loaded: " + e.getMessage(), e);
  }
}
