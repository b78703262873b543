package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.Optional;
import java.util.function.Supplier;

/** A smaller system with the same verdicts, and the way back to the one it was made from. */
public interface Reduction {
  TransitionSystem system();

  /** The same, with next-state functions wherever they can be had. Its traces are the system's. */
  default TransitionSystem executable() {
    return system();
  }

  /** Turns an inductive invariant of the smaller system into one of the original. */
  Term lift(Term invariant);

  /** Turns a counterexample into one of the original, solving for what was left out. */
  Optional<Trace> lift(Trace trace, Solver solver);

  /** The most steps of the original that one step stands for; k grows by this factor. */
  default int stride() {
    return 1;
  }

  /** The depth of induction that a lifted invariant needs, if it needed {@code k}. */
  default int liftDepth(int k) {
    return k == 1 ? 1 : k * stride();
  }

  default Optional<ControlFlow> controlFlow() {
    return Optional.empty();
  }

  /** The system as it is. */
  record None(TransitionSystem system) implements Reduction {
    @Override
    public Term lift(Term invariant) {
      return invariant;
    }

    @Override
    public Optional<Trace> lift(Trace trace, Solver solver) {
      return Optional.of(trace);
    }

    @Override
    public Optional<ControlFlow> controlFlow() {
      return ControlFlow.guess(system);
    }
  }

  /**
   * The best reduction for a system whose properties are all invariants. Traces are completed one
   * step at a time, so there is none if anything but the state ties steps together: a rigid symbol
   * or a division by zero. {@code pulse} is called every few milliseconds.
   */
  static Reduction of(TransitionSystem system, Supplier<Solver> solvers, Runnable pulse) {
    boolean stepwise =
        system.rigid().isEmpty()
            && !Walk.anyMatch(
                system.formulas(),
                term ->
                    term.mentionsBound()
                        || (!term.sort().isScalar() && !term.sort().uninterpreted().isEmpty())
                        || term.op() == Op.APPLY
                        || term.op() == Op.DIV
                        || ((term.op() == Op.IDIV || term.op() == Op.MOD)
                            && (!term.arg(1).isConst() || term.arg(1).value().signum() == 0)));
    if (!stepwise) {
      return new None(system);
    }
    Optional<ControlFlow> flow = ControlFlow.guess(system);
    if (flow.isEmpty()) {
      return new Inlining(system);
    }
    try (Solver solver = solvers.get()) {
      return FlowGraph.recover(system, flow.get(), solver, pulse)
          .<Reduction>map(graph -> new LargeSteps(system, graph, solver, pulse))
          .orElseGet(() -> new Inlining(system));
    }
  }
}
