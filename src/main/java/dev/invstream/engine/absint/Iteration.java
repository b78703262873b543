package dev.invstream.engine.absint;

import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.engine.Publisher;
import dev.invstream.term.Term;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The fixpoint iteration of one stage: the samples' hull, then Figure 3, then Figure 1 until no
 * phase has a successor outside. As it goes, it offers its conjuncts to the stream, which feeds
 * those that are proved back into every query. It works in turns.
 */
final class Iteration {
  private static final Tuning.Effort EFFORT = Tuning.DEFAULT.effort();

  private final Workbench bench;
  private final Context context;
  private final Stage stage;
  private final Partition a;
  private final InitialStates initialStates;
  private final Transformer transformer;

  /** Where there may be successors outside: near what holds them, and anywhere. */
  private final NavigableSet<Task> near = worklist();

  private final NavigableSet<Task> far = worklist();
  private int turns;
  private long queryMillis = EFFORT.queryMillis();
  private int joins;
  private int nextTest = EFFORT.firstTest();

  /** A phase, and the number of an edge that leaves its location. */
  private record Task(Cell.Phase phase, int edge) {}

  Iteration(Workbench bench, Stage stage) {
    this.bench = bench;
    this.stage = stage;
    context = bench.context();
    a = new Partition(stage, bench.features().space, bench.locations());
    Join join = new Join(a, bench.features().space, this::grown);
    initialStates = new InitialStates(context.terms(), a, bench.init(), join);
    transformer = new Transformer(context.terms(), a, bench.step(), join);
  }

  /** In the order of the program, so that a loop is stable before what follows it is visited. */
  private static NavigableSet<Task> worklist() {
    return new TreeSet<>(
        Comparator.comparingInt((Task task) -> task.phase().number).thenComparingInt(Task::edge));
  }

  private void grown(Cell.Phase phase) {
    enqueue(phase);
    joins++;
  }

  private void enqueue(Cell.Phase phase) {
    for (int edge = 0; edge < bench.locations().edges(phase.cell.location).size(); edge++) {
      near.add(new Task(phase, edge));
      far.add(new Task(phase, edge));
    }
  }

  int turns() {
    return turns;
  }

  /** Takes one turn, and tells whether the stage is over: stable, or beyond help. */
  boolean advance() {
    if (turns++ == 0 && !start()) {
      return true;
    }
    bench.init().restart(queryMillis);
    bench.step().restart(queryMillis);
    Budget budget = new Budget(context, EFFORT.turnMillis(), EFFORT.turnQueries());
    boolean hopeless;
    int pending = far.size();
    try {
      if (initialStates.cover(budget) && close(budget)) {
        finish();
        return true;
      }
      hopeless = a.isOvergrown();
      // A stage whose work grows is less likely to end, so its turn counts twice.
      turns += far.size() > pending && stage.role() == Stage.Role.REFINEMENT ? 1 : 0;
    } catch (StateSearch.Inconclusive e) {
      hopeless = !e.timedOut;
      queryMillis *= 2;
      turns += turns / 2;
      nextTest = turns > 1 ? 0 : nextTest;
    }
    // A test asks about all locations at once, so on a program it costs several turns.
    if (hopeless || (joins >= nextTest && (isFlat() || turns >= EFFORT.firstProgramTest()))) {
      test();
    }
    return hopeless;
  }

  private boolean isFlat() {
    return bench.locations().counter().isEmpty();
  }

  private boolean start() {
    if (!stage.worthwhile().getAsBoolean()) {
      return false;
    } else if (stage.role() != Stage.Role.SURVEY) {
      if (stage.role() == Stage.Role.BASIS) {
        new Conjectures(bench).proposeControl();
      }
      a.seed(bench.samples().all(), context.resources()::checkpoint);
      a.phases().forEach(this::enqueue);
      if (stage.role() != Stage.Role.REFINEMENT && isFlat() && !a.phases().isEmpty()) {
        test();
      }
    }
    return !a.isOvergrown();
  }

  /** Whether the element is closed under steps. Near points come first, in all phases. */
  private boolean close(Budget budget) throws StateSearch.Inconclusive {
    while (!far.isEmpty() && !a.isOvergrown() && !budget.getAsBoolean()) {
      boolean nearOnly = !near.isEmpty();
      exhaust((nearOnly ? near : far).first(), nearOnly, budget);
    }
    return far.isEmpty();
  }

  private void exhaust(Task task, boolean nearOnly, Budget budget) throws StateSearch.Inconclusive {
    Cell.Exits exits = task.phase().exits;
    ProgramLocations.Edge edge =
        bench.locations().edges(task.phase().cell.location).get(task.edge());
    while (!a.isOvergrown() && !budget.getAsBoolean()) {
      Term within =
          nearOnly ? a.neighbourhood(exits, exits.along(edge)) : context.terms().bool(true);
      if (!transformer.apply(task.phase(), edge, within)) {
        near.remove(task);
        if (within.isTrue()) {
          far.remove(task);
        }
        return;
      } else if (!nearOnly) {
        near.add(task);
        return;
      }
    }
  }

  /** Publishes the conjuncts that are inductive already (section 4 of the paper). */
  private void test() {
    nextTest = Math.max(EFFORT.firstTest(), 4 * joins);
    List<Term> candidates = new Conjuncts(a, bench.features().space).candidates();
    // Deeper induction costs a certificate dearly where steps have been merged.
    boolean deeper =
        turns > 1 && context.problem().controlFlow().isEmpty() && context.goals().open().isEmpty();
    for (int k = 1; k <= (deeper ? 2 : 1); k++) {
      Budget budget =
          new Budget(context, turns * EFFORT.turnMillis() / 3, (long) turns * EFFORT.testQueries());
      if (bench.publisher().offer(candidates, k, stage.name(), budget)) {
        bench.publisher().tryProperties();
      }
    }
  }

  private void finish() {
    Publisher publisher = bench.publisher();
    publisher.publish(new Conjuncts(a, bench.features().space).invariant(), stage.name());
    publisher.tryProperties();
    if (stage.role() == Stage.Role.BASIS) {
      publisher.publish(new Descent(bench, a).tighten(), "descending");
      publisher.tryProperties();
    }
    context.lemmas().fixpoint(stage.name(), joins);
    if (stage.role() == Stage.Role.BASIS) {
      new Conjectures(bench).proposeHull(stage);
    }
  }
}
