package dev.invstream.portfolio;

import dev.invstream.engine.Induction;
import dev.invstream.engine.RedundancyFilter;
import dev.invstream.solver.Solver;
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
import java.util.function.Supplier;

/**
 * The public stream of a check. The engines' lemmas are about the reduced system and may rest on
 * the property, so each batch is lifted, and only what is inductive on the model as written, by
 * itself, is passed on.
 */
final class Relay {
  private static final long BATCH_MILLIS = 2000;
  private static final int MAX_K = 2;

  private final Queue<Board.News> pending = new ConcurrentLinkedQueue<>();

  void offer(Board.News news) {
    pending.add(news);
  }

  boolean isDrained() {
    return pending.isEmpty();
  }

  void run(Board board, Task task, Supplier<Solver> solvers, Reporter reporter) {
    TransitionSystem model = board.question.system();
    Set<Term> state = new HashSet<>(model.current());
    Map<Integer, Induction> inductions = new HashMap<>();
    List<Term> published = new ArrayList<>();
    RedundancyFilter novelty = null;
    while (task.worker().sleepUntil(() -> !pending.isEmpty())) {
      if (pending.element() instanceof Board.Fixpoint fixpoint) {
        reporter.fixpoint(fixpoint.stage(), fixpoint.iterations());
      } else if (pending.element() instanceof Board.Batch batch && batch.k() <= MAX_K) {
        novelty = novelty == null ? new RedundancyFilter(model, solvers.get()) : novelty;
        RedundancyFilter filter = novelty;
        List<Term> candidates =
            Walk.conjuncts(board.reduction.lift(model.terms().and(batch.formulas()))).stream()
                .filter(
                    candidate ->
                        !filter.knows(candidate) && state.containsAll(Walk.variables(candidate)))
                .toList();
        Induction induction =
            inductions.computeIfAbsent(
                batch.k(),
                k -> {
                  Induction fresh = new Induction(model, model.terms().bool(true), k, solvers);
                  published.forEach(fresh::assume);
                  return fresh;
                });
        long end = task.worker().workNanos() / 1_000_000 + BATCH_MILLIS;
        List<Term> proved =
            novelty.admit(
                induction.survivors(candidates, () -> end - task.worker().workNanos() / 1_000_000));
        published.addAll(proved);
        inductions.values().forEach(each -> proved.forEach(each::assume));
        if (!proved.isEmpty()) {
          reporter.invariants(proved, batch.k(), batch.source());
        }
      }
      pending.remove();
    }
  }
}
