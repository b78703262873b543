package dev.invstream.pass;

import dev.invstream.pass.program.LargeSteps;
import dev.invstream.solver.Solver;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Passes that run one after the other. */
public record Pipeline(List<Pass> passes) implements Pass {
  /** Keeps only what the properties need. */
  public static Pipeline forProperties() {
    return new Pipeline(
        List.of(
            new Inlining(),
            new NonLinearCases(),
            new ConeOfInfluence(),
            new Constants(),
            new ConeOfInfluence(),
            new LargeSteps(LargeSteps.Goal.PROPERTIES)));
  }

  /** Keeps all that an invariant could speak of. */
  public static Pipeline forStream() {
    return new Pipeline(
        List.of(
            new DefinedState(),
            new Inlining(),
            new Constants(),
            new LargeSteps(LargeSteps.Goal.STREAM)));
  }

  @Override
  public Reduction apply(TransitionSystem system, Supplier<Solver> solvers, Runnable checkpoint) {
    Reduction all = new Reduction.None(system);
    for (Pass pass : passes) {
      checkpoint.run();
      all = compose(all, pass.apply(all.system(), solvers, checkpoint));
    }
    return all;
  }

  private static Reduction compose(Reduction first, Reduction second) {
    if (first instanceof Reduction.None || second instanceof Reduction.None) {
      return first instanceof Reduction.None ? second : first;
    } else if (first instanceof Restriction outer && second instanceof Restriction inner) {
      // Completing a trace once, on the original, is cheaper than once for each pass.
      return new Restriction(outer.original(), inner.system(), outer.lift(inner.facts()));
    }
    return new Composition(first, second);
  }

  private record Composition(Reduction first, Reduction second) implements Reduction {
    @Override
    public TransitionSystem system() {
      return second.system();
    }

    @Override
    public TransitionSystem executable() {
      return second.executable();
    }

    @Override
    public Optional<ControlFlow> controlFlow() {
      return second.controlFlow();
    }

    @Override
    public int stride() {
      return first.stride() * second.stride();
    }

    @Override
    public Term lift(Term invariant) {
      return first.lift(second.lift(invariant));
    }

    @Override
    public Optional<Trace> lift(Trace trace, Solver solver) {
      return second.lift(trace, solver).flatMap(longer -> first.lift(longer, solver));
    }
  }
}
