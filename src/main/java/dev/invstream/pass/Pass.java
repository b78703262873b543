package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.TransitionSystem;
import java.util.function.Supplier;

/** A transformation of systems whose properties are all invariants. Passes compose in any order. */
public interface Pass {
  /**
   * The reduced system with its way back; {@link Reduction.None} if the pass finds nothing to do.
   * {@code checkpoint} is called every few milliseconds, and may throw to end the work.
   */
  Reduction apply(TransitionSystem system, Supplier<Solver> solvers, Runnable checkpoint);
}
