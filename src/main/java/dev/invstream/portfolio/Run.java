package dev.invstream.portfolio;

import dev.invstream.blast.BitSolver;
import dev.invstream.blast.Blaster;
import dev.invstream.certify.Checker;
import dev.invstream.certify.Finding;
import dev.invstream.pass.Reduction;
import dev.invstream.schedule.Memory;
import dev.invstream.schedule.Scheduler;
import dev.invstream.schedule.Stopped;
import dev.invstream.solver.SolverUnavailableException;
import dev.invstream.system.Evidence;
import dev.invstream.system.InexpressibleException;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** One analysis of one model, from starting the engines to stopping them. */
public final class Run {
  private static final long TICK_MILLIS = 250;
  private static final long FLUSH_MILLIS = 40;
  private static final double RELAY_WEIGHT = 0.3;

  private final TransitionSystem model;
  private final Setup setup;
  private final Reporter reporter;
  private final Statistics statistics;
  private final Scheduler scheduler;
  private final CountDownLatch over = new CountDownLatch(1);
  private final List<Board> boards = new CopyOnWriteArrayList<>();
  private final Map<Scheduler.Worker, String> members = new ConcurrentHashMap<>();
  private final Map<Property, Set<String>> reasons = new ConcurrentHashMap<>();
  private final Set<Property> decided = ConcurrentHashMap.newKeySet();
  private final AtomicInteger dumps = new AtomicInteger();
  private final AtomicReference<RuntimeException> failure = new AtomicReference<>();
  private final Relay relay = new Relay();
  private final AtomicLong unreported;
  private final boolean finite;
  private long residentAtLastEnding;

  /** The model has only the properties that are to be decided. */
  public Run(TransitionSystem model, Setup setup, Statistics statistics, Reporter reporter) {
    this.model = model;
    this.setup = setup;
    this.statistics = statistics;
    this.reporter = reporter;
    scheduler = new Scheduler(setup.threads(), over::countDown);
    finite = Blaster.supportsLazily(model);
    unreported =
        new AtomicLong(
            model.properties().stream()
                .filter(property -> !(property instanceof Property.Unsupported))
                .count());
  }

  /** Starts the abstract interpreter alone, on the model as written. */
  public void startStream() {
    Question question = new Question(model, Map.of(), Optional::of);
    spawn(
        "absint",
        1,
        this::reporterWarning,
        task -> {
          Board board =
              new Board(
                  question,
                  new Reduction.None(model),
                  false,
                  news -> {
                    if (news instanceof Board.Batch batch) {
                      reporter.invariants(batch.formulas(), batch.k(), batch.source());
                    } else if (news instanceof Board.Fixpoint fixpoint) {
                      reporter.fixpoint(fixpoint.stage(), fixpoint.iterations());
                    }
                  });
          Table.Member member = Table.member("absint", 1, setup.seed(), onSatCore(), setup);
          member.engine().run(new MemberBus(this, board, member, task));
        });
  }

  private void reporterWarning(String reason) {
    reporter.warning("the analysis ended early: " + reason);
  }

  /** Starts the engines on all properties. */
  public void startCheck() {
    spawn(
        "passes",
        1,
        reason -> model.properties().forEach(property -> explain(property, reason)),
        task -> {
          if (!model.invariants().isEmpty()) {
            Board board = open(Question.invariants(model), task, relay::offer);
            spawn(
                "stream",
                RELAY_WEIGHT,
                this::reporterWarning,
                own ->
                    relay.run(
                        board, own, () -> own.newSolver(onSatCore(), setup.seed()), reporter));
          }
          for (Property property : model.properties()) {
            if (property instanceof Property.Liveness liveness) {
              Question.liveness(model, liveness)
                  .forEach(question -> open(question, task, news -> {}));
            }
          }
        });
  }

  private Board open(Question question, Task task, Consumer<Board.News> stream) {
    Reduction reduction =
        Reduction.of(
            question.system(),
            () -> task.newSolver(onSatCore(), setup.seed()),
            task.worker()::checkpoint);
    statistics.add(
        "state_variables_removed",
        question.system().state().size() - reduction.system().state().size());
    Board board = new Board(question, reduction, true, stream);
    boards.add(board);
    for (Table.Member member : Table.members(reduction, setup)) {
      Consumer<String> giveUp =
          reason ->
              board
                  .open()
                  .forEach(
                      property ->
                          explain(question.owner(property.id()), member.name() + ": " + reason));
      Scheduler.Worker worker =
          spawn(
              member.name(),
              member.weight(),
              giveUp,
              own -> member.engine().run(new MemberBus(this, board, member, own)));
      board.workers.add(worker);
      members.put(worker, member.name());
    }
    board.close(property -> decided.contains(question.owner(property.id())));
    return board;
  }

  /** Whatever goes wrong in a worker ends only that worker, unless it concerns all of them. */
  private Scheduler.Worker spawn(
      String name, double weight, Consumer<String> giveUp, Consumer<Task> body) {
    return scheduler.spawn(
        name,
        weight,
        worker -> {
          try (Task task = new Task(name, worker, model.terms(), setup, statistics, dumps)) {
            worker.checkpoint();
            body.accept(task);
          } catch (Stopped e) {
            statistics.add("engines_stopped", 1);
          } catch (SolverUnavailableException | UncheckedIOException e) {
            fail(e);
          } catch (InexpressibleException e) {
            giveUp.accept(String.valueOf(e.getMessage()));
          } catch (OutOfMemoryError e) {
            giveUp.accept("out of memory");
          } catch (RuntimeException | StackOverflowError | LinkageError e) {
            statistics.add("engine_failures", 1);
            reporter.warning(
                name
                    + " failed: "
                    + e
                    + (e.getStackTrace().length > 0 ? " in " + e.getStackTrace()[0] : ""));
            giveUp.accept("internal error");
          }
        });
  }

  /** Checks evidence on the model as written, and reports it if it is the property's first. */
  boolean decide(Property property, Evidence evidence, Table.Member member, Task task) {
    boolean onSatCore = finite && (member.onSatCore() || onSatCore());
    Finding finding = Checker.check(model, evidence, () -> task.newSolver(onSatCore, setup.seed()));
    if (finding.status() == Finding.Status.INVALID) {
      statistics.add("evidence_rejected", 1);
      reporter.warning(
          member.name()
              + "'s evidence for property "
              + property.id()
              + " was rejected: "
              + finding.reason());
    }
    if (!finding.isValid()) {
      explain(
          property, member.name() + ": its evidence was not confirmed (" + finding.reason() + ")");
      return false;
    }
    if (decided.add(property)) {
      reporter.decided(
          property, evidence, member.name(), onSatCore ? BitSolver.NAME : setup.solver().name());
      if (unreported.decrementAndGet() == 0) {
        over.countDown();
      }
    }
    boards.forEach(board -> board.close(open -> board.question.owner(open.id()).equals(property)));
    return true;
  }

  void explain(Property property, String reason) {
    reasons
        .computeIfAbsent(property, unseen -> new java.util.concurrent.ConcurrentSkipListSet<>())
        .add(reason);
  }

  /** Why the engines that have ended did not decide the property. */
  public List<String> reasons(Property property) {
    return List.copyOf(reasons.getOrDefault(property, Set.of()));
  }

  /** Ends the run with an exception that {@link #await} throws. */
  private void fail(RuntimeException cause) {
    failure.compareAndSet(null, cause);
    over.countDown();
  }

  /** Ends the run. Any thread may call it. */
  public void stop() {
    over.countDown();
  }

  /**
   * Waits for the end, for at most so long; false if the time ran out. {@code tick} is called a few
   * times a second. The engines are told to stop before it returns.
   */
  public boolean await(long millis, Runnable tick) throws InterruptedException {
    long start = System.nanoTime();
    try {
      for (long left = millis; !over.await(Math.min(left, TICK_MILLIS), TimeUnit.MILLISECONDS); ) {
        left = millis - (System.nanoTime() - start) / 1_000_000;
        if (left <= 0) {
          return false;
        }
        tick.run();
        police();
      }
      RuntimeException cause = failure.get();
      if (cause != null) {
        throw cause;
      }
      members.keySet().forEach(Scheduler.Worker::stop);
      for (int waited = 0; waited < FLUSH_MILLIS && !relay.isDrained(); waited += 2) {
        Thread.sleep(2);
      }
      return true;
    } finally {
      scheduler.workers().forEach(Scheduler.Worker::stop);
    }
  }

  /** Repeats the interrupts of stopped workers. If memory is short, ends the likeliest culprit. */
  private void police() {
    List<Scheduler.Worker> alive = scheduler.workers();
    List<Scheduler.Worker> stopping = alive.stream().filter(Scheduler.Worker::isStopped).toList();
    stopping.forEach(Scheduler.Worker::stop);
    long resident = Memory.ofProcess(ProcessHandle.current().pid(), "VmRSS:");
    // Freed memory seldom goes back to the system, so only further growth counts against the next.
    if (stopping.isEmpty()
        && resident
            > Math.max(setup.memoryBytes(), residentAtLastEnding + setup.memoryBytes() / 20)) {
      residentAtLastEnding = resident;
      alive.stream()
          .min(Comparator.comparingInt(worker -> Table.appetite(members.getOrDefault(worker, ""))))
          .ifPresent(
              worker -> {
                String name = members.getOrDefault(worker, "the analysis");
                reporter.warning(name + " was ended because memory is short");
                model.properties().forEach(property -> explain(property, name + ": out of memory"));
                worker.stop();
              });
    }
  }

  /** Waits a little for the engines' threads to end, so that their solvers are closed. */
  public void awaitWorkers(long millis) throws InterruptedException {
    for (int waited = 0; waited < millis && !scheduler.workers().isEmpty(); waited += 2) {
      scheduler.workers().forEach(Scheduler.Worker::stop);
      Thread.sleep(2);
    }
  }

  private boolean onSatCore() {
    return finite && !setup.solverChosen();
  }

  boolean isFinite() {
    return finite;
  }

  Scheduler scheduler() {
    return scheduler;
  }

  Statistics statistics() {
    return statistics;
  }
}
