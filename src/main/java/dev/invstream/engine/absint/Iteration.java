package dev.invstream.engine.absint;

import dev.invstream.domain.Domain;
import dev.invstream.domain.Element;
import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.Publisher;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The fixpoint iteration of one stage. As it goes, it offers its conjuncts to the stream, which
 * feeds those that are proved back into every query. It can be stopped and taken up again.
 */
final class Iteration {
  /** Testing conjuncts may take one part in this many of the time. */
  private static final int TESTING_SHARE = 4;

  private static final long MIN_TESTING_MILLIS = 30;
  private static final long FINAL_TESTING_MILLIS = 20_000;

  private final Context context;
  private final Stage stage;
  private final Features features;
  private final Publisher publisher;
  private final List<Element> parts;
  private final Transformer transformer;
  private int iterations;
  private int nextTest = 1;
  private long nextTestMillis;

  Iteration(
      Context context, Stage stage, Features features, List<Term> predicates, Publisher publisher) {
    this.context = context;
    this.stage = stage;
    this.features = features;
    this.publisher = publisher;
    parts = new ArrayList<>(stage.parts().get().stream().map(Domain::bottom).toList());
    transformer =
        new Transformer(
            features.space,
            Stream.of(
                    features.booleans,
                    features.numbers,
                    features.words,
                    features.predicates,
                    features.indexOrder,
                    predicates)
                .flatMap(Collection::stream)
                .distinct()
                .toList());
  }

  /** Whether the stage is over: it is stable, or more time would not help. */
  boolean advance(long millis) {
    Budget budget = new Budget(context, millis);
    try (Origin initial = new Origin(context, 0);
        Origin step = new Origin(context, 1)) {
      List<Origin> origins = List.of(initial, step);
      try {
        saturate(origins, budget);
      } catch (Origin.Inconclusive e) {
        boolean hopeless = budget.remaining() > 0;
        offer(1, millis / TESTING_SHARE);
        return hopeless;
      }
      if (!parts.isEmpty()) {
        offer(1, FINAL_TESTING_MILLIS);
        descend(
            origins, new Budget(context, Math.min(millis, FINAL_TESTING_MILLIS) / TESTING_SHARE));
        context.lemmas().fixpoint(stage.name(), iterations);
      }
      return true;
    }
  }

  /** Covers the initial states and closes under steps: near the first points, then everywhere. */
  private void saturate(List<Origin> origins, Budget budget) throws Origin.Inconclusive {
    boolean confined = false;
    for (boolean nearOnly : List.of(true, false)) {
      for (Origin origin : origins) {
        int stable = 0;
        for (int target = 0; stable < parts.size(); target = (target + 1) % parts.size()) {
          stable++;
          while (transformer.grow(origin, parts, target, nearOnly, budget)) {
            stable = 1;
            iterations++;
            confined = confined || !parts.get(target).neighbourhood().isEmpty();
            offerIfDue(origin);
          }
        }
      }
      if (!confined && parts.stream().allMatch(part -> part.neighbourhood().isEmpty())) {
        return;
      }
    }
  }

  private void offerIfDue(Origin origin) {
    long start = context.resources().workMillis();
    if (iterations < nextTest || start < nextTestMillis || (origin.isInitial() && iterations < 4)) {
      return;
    }
    // Deeper induction costs a certificate dearly where steps have been merged.
    boolean deeper = iterations >= 32 && context.problem().controlFlow().isEmpty();
    offer(1, Math.max(MIN_TESTING_MILLIS, start / TESTING_SHARE));
    if (deeper && context.goals().open().isEmpty()) {
      offer(2, Math.max(MIN_TESTING_MILLIS, start / TESTING_SHARE));
    }
    nextTest = 2 * iterations;
    nextTestMillis = start + TESTING_SHARE * (context.resources().workMillis() - start);
  }

  private void offer(int k, long millis) {
    if (publisher.offer(
        Candidates.of(parts, features.space), k, stage.name(), new Budget(context, millis))) {
      publisher.tryProperties();
    }
  }

  private void descend(List<Origin> origins, Budget budget) {
    if (stage.descends()) {
      List<Term> dimensions =
          Stream.concat(features.numbers.stream(), features.words.stream()).toList();
      List<Term> tighter =
          new Descent(origins, features.space, budget).tighten(parts.get(0), dimensions);
      if (publisher.offer(tighter, 1, "descending", new Budget(context, FINAL_TESTING_MILLIS))) {
        publisher.tryProperties();
      }
    }
  }
}
