package dev.invstream.solver.pipe;

import dev.invstream.solver.Alarm;
import dev.invstream.solver.BackendException;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.SolverUnavailableException;
import dev.invstream.solver.guard.Guard;
import dev.invstream.term.Terms;

/** The back end for a solver command such as {@code z3 -in}. */
public final class Pipe implements SolverFactory {
  public static final String PREFIX = "smtlib:";

  private final String command;
  private final Alarm.Clock clock = new Alarm.Clock();

  /** The command is split into words as a shell would, but no shell runs it. */
  public Pipe(String command) {
    this.command = command;
  }

  @Override
  public String name() {
    return PREFIX + command;
  }

  @Override
  public String describe() {
    PipeBackend backend = open(new Terms());
    try {
      return backend.version() + ", started as '" + command + "'";
    } finally {
      backend.close();
    }
  }

  @Override
  public Solver create(Terms terms, int seed) {
    return Guard.solver(terms, () -> open(terms));
  }

  private PipeBackend open(Terms terms) {
    try {
      return new PipeBackend(terms, CommandWords.split(command), clock);
    } catch (BackendException | IllegalArgumentException e) {
      throw new SolverUnavailableException(
          "solver '" + command + "' cannot be used: " + e.getMessage(), e);
    }
  }
}
