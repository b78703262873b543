package dev.invstream.engine.conjecture;

import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.Publisher;
import dev.invstream.engine.Resources;
import dev.invstream.engine.word.Ic3;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.term.Term;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;

/**
 * Gives conjectures to k-induction, a list at a time, and then to IC3, one at a time. An attempt is
 * bounded by queries. One that fails is repeated later with more, the sooner the nearer the
 * conjecture stood to the front of its list.
 */
public final class ConjectureProver implements Engine {
  /** {@code cost} orders the attempts: the queries allowed, times the place in the list. */
  private record Waiting(Term formula, long queries, long cost) {}

  @Override
  public void run(Context context) {
    PriorityQueue<Waiting> waiting = new PriorityQueue<>(Comparator.comparingLong(Waiting::cost));
    Set<Term> seen = new HashSet<>();
    int lists = 0;
    try (Publisher publisher = new Publisher(context);
        Solver facts = context.resources().newSolver()) {
      facts.add(context.system().constraint());
      int known = 0;
      while (!isSpent(context.resources())) {
        for (List<Term> list : context.lemmas().conjectures(lists)) {
          lists++;
          List<Term> fresh = list.stream().filter(seen::add).toList();
          tryInduction(context, publisher, fresh);
          enqueue(waiting, fresh);
        }
        Waiting next = waiting.poll();
        if (next == null) {
          int read = lists;
          if (!context.resources().await(() -> !context.lemmas().conjectures(read).isEmpty())) {
            return;
          }
          continue;
        }
        for (Lemma lemma : context.lemmas().since(known)) {
          facts.add(lemma.formula());
          known++;
        }
        Term refutation = context.terms().not(next.formula());
        if (facts.check(List.of(refutation), Tuning.USED.inductionMillis()) != Answer.UNSAT
            && !settle(context, next)) {
          int growth = Tuning.USED.growth();
          if (next.cost() * growth <= Tuning.USED.maxCost()) {
            waiting.add(new Waiting(next.formula(), next.queries() * growth, next.cost() * growth));
          } else {
            context.resources().count(Resources.GIVEN_UP, 1);
          }
        }
        publisher.tryProperties();
      }
      context.resources().count(Resources.GIVEN_UP, waiting.size());
    }
  }

  private static boolean isSpent(Resources resources) {
    long total = Tuning.USED.totalQueries();
    return resources.queries() >= total
        || resources.workMillis() >= total * Tuning.USED.millisPerQuery();
  }

  private static void tryInduction(Context context, Publisher publisher, List<Term> conjectures) {
    Budget budget = new Budget(context, Tuning.USED.inductionMillis());
    int maxK = Tuning.USED.maxK();
    for (int k = 2; context.problem().reduction().liftDepth(k) <= maxK; k++) {
      publisher.offer(conjectures, k, "kind", budget);
    }
  }

  private static void enqueue(PriorityQueue<Waiting> waiting, List<Term> conjectures) {
    long queries = Tuning.USED.firstQueries();
    for (int i = 0; i < Math.min(conjectures.size(), Tuning.USED.maxWaiting()); i++) {
      waiting.add(new Waiting(conjectures.get(i), queries, queries * (i + 1)));
    }
  }

  private static boolean settle(Context context, Waiting conjecture) {
    long millis = conjecture.queries() * Tuning.USED.millisPerQuery();
    return Attempt.settles(context, new Ic3(), conjecture.formula(), conjecture.queries(), millis);
  }
}
