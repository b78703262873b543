package dev.invstream.cli;

import dev.invstream.analysis.Options;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every command with a solver takes. */
final class RunOptions {
  @Option(
      names = "--solver",
      paramLabel = "SOLVER",
      description = "z3, cvc5, bit, or smtlib:COMMAND for any solver on a pipe.")
  private @Nullable String solver;

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (default), jsonl or smt2.")
  EventFormat format = EventFormat.TEXT;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Wall-clock limit from process start. Default: none.")
  private @Nullable Double timeout;

  @Option(names = "--threads", paramLabel = "N", description = "Cores to use. Default: all.")
  private @Nullable Integer threads;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of solvers and engines. Default: 0.")
  private long seed;

  String solverName() {
    return solver == null ? "z3" : solver;
  }

  /** The options so far. This also starts the clock that ends the process. */
  Options begin(Lifetime lifetime) {
    Options options = Options.defaults().start(lifetime.start()).seed((int) seed);
    options = solver == null ? options : options.solver(solver);
    options = threads == null ? options : options.threads(threads);
    if (timeout != null) {
      Duration limit = Duration.ofMillis((long) Math.ceil(Math.min(timeout, 1e9) * 1000));
      options = options.timeout(limit);
      lifetime.limit(limit);
    }
    return options;
  }
}
