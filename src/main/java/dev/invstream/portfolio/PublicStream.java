package dev.invstream.portfolio;

import dev.invstream.certify.StreamCheck;
import dev.invstream.engine.Induction;
import dev.invstream.engine.LemmaStore;
import dev.invstream.engine.RedundancyFilter;
import dev.invstream.pass.Reduction;
import dev.invstream.solver.LimitedSolver;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.instances.InstantiatingSolver;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The invariants that the user sees. The engines' lemmas are about a reduced system and may rest on
 * a property, so each batch is lifted, and passed on as far as {@link StreamCheck} accepts it on
 * the model as written.
 */
final class PublicStream {
  private final TransitionSystem model;
  private final Reporter reporter;
  private final Queue<Entry> pending = new ConcurrentLinkedQueue<>();

  private record Entry(Reduction reduction, LemmaStore.News news) {}

  PublicStream(TransitionSystem model, Reporter reporter) {
    this.model = model;
    this.reporter = reporter;
  }

  void offer(Reduction reduction, LemmaStore.News news) {
    pending.add(new Entry(reduction, news));
  }

  boolean isDrained() {
    return pending.isEmpty();
  }

  /**
   * Works until {@code enginesEnded} holds and nothing is pending.
   *
   * @param eager whether to load the model into the solvers at once, while the passes run
   */
  void run(Task task, SolverFactory factory, boolean eager, BooleanSupplier enginesEnded) {
    Filter filter = eager ? new Filter(task, factory) : null;
    while (!(enginesEnded.getAsBoolean() && pending.isEmpty())) {
      Entry entry = pending.peek();
      if (entry == null) {
        task.await(() -> !pending.isEmpty() || enginesEnded.getAsBoolean());
        continue;
      } else if (entry.news() instanceof LemmaStore.Fixpoint fixpoint) {
        reporter.fixpoint(fixpoint.stage(), fixpoint.iterations());
      } else if (entry.news() instanceof LemmaStore.Batch batch) {
        filter = filter == null ? new Filter(task, factory) : filter;
        filter.pass(entry.reduction(), batch);
      }
      pending.remove();
    }
  }

  /** The solvers. */
  private final class Filter {
    private final Task task;
    private final Supplier<Solver> solvers;
    private final Set<Term> speakable = new HashSet<>(model.current());
    private final Set<Term> known = new HashSet<>();
    private final List<Term> published = new ArrayList<>();
    private final Map<Integer, Induction> inductions = new HashMap<>();
    private final StreamCheck check;
    private final RedundancyFilter redundancy;
    private LongSupplier left = () -> 0;

    Filter(Task task, SolverFactory factory) {
      this.task = task;
      speakable.addAll(model.rigid());
      // Here a wrong sat only loses a lemma, or lets a redundant one pass.
      boolean cells = InstantiatingSolver.suits(model);
      solvers =
          () -> {
            Solver solver = new LimitedSolver(task.newChecker(factory), () -> left.getAsLong());
            return cells ? InstantiatingSolver.approximate(model.terms(), solver) : solver;
          };
      check = new StreamCheck(model, solvers);
      redundancy = new RedundancyFilter(model, solvers.get());
    }

    void pass(Reduction reduction, LemmaStore.Batch batch) {
      int k = reduction.liftDepth(batch.k());
      if (k > Tuning.USED.maxStreamK()) {
        return;
      }
      List<Term> formulas =
          Walk.conjuncts(reduction.lift(model.terms().and(batch.formulas()))).stream()
              .filter(formula -> !formula.isTrue() && !known.contains(formula))
              .filter(formula -> speakable.containsAll(Walk.variables(formula)))
              .toList();
      if (formulas.isEmpty()) {
        return;
      }
      left = task.allowance(Tuning.USED.batchMillis());
      if (!check.accept(formulas, k).isValid()) {
        left = task.allowance(Tuning.USED.batchMillis());
        int before = formulas.size();
        formulas = induction(k).survivors(formulas, left);
        task.count("lemmas_not_streamed", before - formulas.size());
        left = task.allowance(Tuning.USED.batchMillis());
        if (formulas.isEmpty() || !check.accept(formulas, k).isValid()) {
          return;
        }
      }
      known.addAll(formulas);
      left = task.allowance(Tuning.USED.redundancyMillis());
      List<Term> news = redundancy.admit(formulas);
      published.addAll(news);
      inductions.values().forEach(induction -> news.forEach(induction::assume));
      if (!news.isEmpty()) {
        reporter.invariants(news, k, batch.source());
      }
    }

    private Induction induction(int k) {
      return inductions.computeIfAbsent(
          k,
          depth -> {
            Induction fresh = new Induction(model, model.terms().bool(true), depth, solvers);
            published.forEach(fresh::assume);
            return fresh;
          });
    }
  }
}
