package dev.invstream.portfolio;

import dev.invstream.blast.BitSolver;
import dev.invstream.schedule.Scheduler;
import dev.invstream.solver.DumpingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.term.Terms;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** A worker and the solvers that it has open, which are closed when it ends. */
final class Task implements AutoCloseable {
  private final String name;
  private final Scheduler.Worker worker;
  private final Terms terms;
  private final Setup setup;
  private final Statistics statistics;
  private final AtomicInteger dumps;
  private final Set<Solver> open = new HashSet<>();

  /** {@code dumps} numbers the files of dumped queries. */
  Task(
      String name,
      Scheduler.Worker worker,
      Terms terms,
      Setup setup,
      Statistics statistics,
      AtomicInteger dumps) {
    this.name = name;
    this.worker = worker;
    this.terms = terms;
    this.setup = setup;
    this.statistics = statistics;
    this.dumps = dumps;
  }

  Scheduler.Worker worker() {
    return worker;
  }

  /** A solver for checking evidence, in its standard settings. */
  Solver newSolver(boolean onSatCore, int seed) {
    return schedule(() -> onSatCore ? new BitSolver(terms) : setup.solver().create(terms, seed));
  }

  Solver newSearchSolver(boolean onSatCore, int seed) {
    return schedule(
        () -> onSatCore ? new BitSolver(terms) : setup.solver().createForSearch(terms, seed));
  }

  private Solver schedule(Supplier<Solver> maker) {
    worker.checkpoint();
    Solver plain = maker.get();
    Solver dumped =
        setup
            .dumps()
            .<Solver>map(
                folder ->
                    new DumpingSolver(
                        plain,
                        folder.resolve(
                            String.format(
                                Locale.ROOT, "%04d-%s.smt2", dumps.incrementAndGet(), name))))
            .orElse(plain);
    return new ScheduledSolver(dumped, worker, statistics, open);
  }

  @Override
  public void close() {
    List.copyOf(open).forEach(Solver::close);
  }
}
