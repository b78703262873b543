package dev.invstream.portfolio;

import dev.invstream.blast.BitSolver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.cvc5.Cvc5;
import dev.invstream.solver.pipe.Pipe;
import dev.invstream.solver.z3.Z3;

/** The back ends by name. */
public final class Solvers {
  public static final String DEFAULT = "z3";

  private Solvers() {}

  /** Throws IllegalArgumentException for a name that is none. */
  public static SolverFactory named(String name) {
    if (name.startsWith(Pipe.PREFIX)) {
      return new Pipe(name.substring(Pipe.PREFIX.length()));
    }
    return switch (name) {
      case DEFAULT -> new Z3();
      case "cvc5" -> new Cvc5();
      case BitSolver.NAME -> new BitSolver.Factory();
      default ->
          throw new IllegalArgumentException(
              "unknown solver '" + name + "'; choose z3, cvc5, bit or smtlib:COMMAND");
    };
  }
}
