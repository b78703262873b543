package dev.invstream.portfolio;

import dev.invstream.blast.BitSolver;
import dev.invstream.engine.EngineSpec;
import dev.invstream.schedule.MemoryWatch;
import dev.invstream.schedule.Scheduler;
import dev.invstream.schedule.Stopped;
import dev.invstream.solver.DumpingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.SolverUnavailableException;
import dev.invstream.system.InexpressibleException;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Terms;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The workers of a run. Whatever goes wrong in one ends only that one, unless it concerns all. */
final class WorkerPool {
  private final Terms terms;
  private final Optional<SolverFactory> fallback;
  private final Setup setup;
  private final Statistics statistics;
  private final Reporter reporter;
  private final Consumer<RuntimeException> onFailure;
  private final Scheduler scheduler;
  private final MemoryWatch memory;
  private final Map<Scheduler.Worker, Job> jobs = new ConcurrentHashMap<>();
  private final AtomicInteger dumps = new AtomicInteger();

  /**
   * What a worker is for.
   *
   * @param onSatCore whether its own solvers are the SAT core
   * @param rank the lowest is ended first when memory is short
   * @param giveUp hears why it ended early
   */
  record Job(
      String name,
      double weight,
      int seed,
      boolean onSatCore,
      long maxQueries,
      int rank,
      Consumer<String> giveUp) {}

  /** {@code onIdle} is called when the last worker has ended. */
  WorkerPool(
      TransitionSystem model,
      Setup setup,
      Statistics statistics,
      Reporter reporter,
      Runnable onIdle,
      Consumer<RuntimeException> onFailure) {
    terms = model.terms();
    fallback =
        !setup.solverChosen() && model.hasQuantifiedSorts()
            ? Optional.of(Solvers.forModel("cvc5", model))
            : Optional.empty();
    this.setup = setup;
    this.statistics = statistics;
    this.reporter = reporter;
    this.onFailure = onFailure;
    scheduler = new Scheduler(setup.threads(), onIdle);
    memory = new MemoryWatch(setup.memoryBytes());
  }

  /** Starts an engine. */
  Scheduler.Worker start(Member member, Consumer<String> giveUp, Consumer<Task> body) {
    int rank =
        member.spec().is(EngineSpec.Trait.UNROLLS)
            ? 0
            : member.spec().is(EngineSpec.Trait.Z3) ? 1 : 2;
    return start(
        new Job(
            member.name(),
            member.weight(),
            member.seed(),
            member.onSatCore(),
            setup.maxQueries(),
            rank,
            giveUp),
        body);
  }

  /** Starts a worker that serves the engines. */
  void start(
      String name, double weight, boolean onSatCore, Consumer<String> giveUp, Consumer<Task> body) {
    start(new Job(name, weight, setup.seed(), onSatCore, Long.MAX_VALUE, 3, giveUp), body);
  }

  private Scheduler.Worker start(Job job, Consumer<Task> body) {
    return scheduler.spawn(
        job.name(),
        job.weight(),
        worker -> {
          jobs.put(worker, job);
          try (Task task = new Task(this, worker, job)) {
            worker.checkpoint();
            body.accept(task);
          } catch (Stopped e) {
            statistics.add("engines_stopped", 1);
          } catch (SolverUnavailableException | UncheckedIOException e) {
            onFailure.accept(e);
          } catch (InexpressibleException e) {
            job.giveUp().accept(String.valueOf(e.getMessage()));
          } catch (Task.OutOfQueries e) {
            job.giveUp().accept("it has had its " + job.maxQueries() + " queries");
          } catch (OutOfMemoryError e) {
            job.giveUp().accept("out of memory");
          } catch (RuntimeException | StackOverflowError | LinkageError e) {
            statistics.add("engine_failures", 1);
            String place = e.getStackTrace().length > 0 ? " in " + e.getStackTrace()[0] : "";
            reporter.warning(job.name() + " failed: " + e + place);
            job.giveUp().accept("internal error");
          } finally {
            jobs.remove(worker);
          }
        });
  }

  /** Repeats the interrupts of stopped workers. If memory is short, ends the likeliest culprit. */
  void supervise() {
    List<Scheduler.Worker> stopping =
        scheduler.workers().stream().filter(Scheduler.Worker::isStopped).toList();
    stopping.forEach(Scheduler.Worker::stop);
    if (stopping.isEmpty() && memory.isExceeded()) {
      jobs.entrySet().stream()
          .min(Comparator.comparingInt(entry -> entry.getValue().rank()))
          .ifPresent(
              culprit -> {
                reporter.warning(culprit.getValue().name() + " was ended because memory is short");
                culprit.getValue().giveUp().accept("out of memory");
                culprit.getKey().stop();
              });
    }
  }

  /** Asks all workers to end, and tells whether none was left. */
  boolean stop() {
    List<Scheduler.Worker> alive = scheduler.workers();
    alive.forEach(Scheduler.Worker::stop);
    return alive.isEmpty();
  }

  /** Lets the sleepers look at their conditions again. */
  void wake() {
    scheduler.wake();
  }

  SolverFactory factory(boolean onSatCore) {
    return onSatCore ? new BitSolver.Factory() : setup.solver();
  }

  /** Where queries may never end, the solver that gets those which the first leaves open. */
  Optional<SolverFactory> fallback() {
    return fallback;
  }

  /** The solver, with its queries written to a file if the user asked for that. */
  Solver dumped(Solver solver, String name) {
    if (setup.dumps().isEmpty()) {
      return solver;
    }
    String file = String.format(Locale.ROOT, "%04d-%s.smt2", dumps.incrementAndGet(), name);
    return new DumpingSolver(solver, setup.dumps().get().resolve(file));
  }

  Terms terms() {
    return terms;
  }

  Setup setup() {
    return setup;
  }

  Statistics statistics() {
    return statistics;
  }
}
