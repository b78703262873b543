package dev.invstream.portfolio;

import dev.invstream.blast.BitSolver;
import dev.invstream.solver.Isolation;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.cvc5.Cvc5;
import dev.invstream.solver.nonlinear.Nonlinear;
import dev.invstream.solver.pipe.Pipe;
import dev.invstream.solver.remote.Remote;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;

/** The back ends by name. */
public final class Solvers {
  public static final String DEFAULT = "z3";

  private Solvers() {}

  /**
   * The back end to use on this system. Quantifiers are where the bundled solvers are known to
   * crash, so there they run in a child process.
   */
  public static SolverFactory forModel(String name, TransitionSystem system) {
    SolverFactory solver = backend(name);
    boolean bundled = solver instanceof Z3 || solver instanceof Cvc5;
    boolean quantified = system.formulas().stream().anyMatch(Term::mentionsBound);
    return new Nonlinear(bundled && quantified ? new Remote(solver) : solver);
  }

  /** Throws IllegalArgumentException for a name that is none. */
  public static SolverFactory named(String name) {
    return new Nonlinear(backend(name));
  }

  private static SolverFactory backend(String name) {
    if (name.startsWith(Pipe.PREFIX)) {
      return new Pipe(name.substring(Pipe.PREFIX.length()));
    }
    return switch (name) {
      case DEFAULT -> Isolation.isRequired() ? new Remote(new Z3()) : new Z3();
      case "cvc5" -> Isolation.isRequired() ? new Remote(new Cvc5()) : new Cvc5();
      case BitSolver.NAME -> new BitSolver.Factory();
      default ->
          throw new IllegalArgumentException(
              "unknown solver '" + name + "'; choose z3, cvc5, bit or smtlib:COMMAND");
    };
  }
}
