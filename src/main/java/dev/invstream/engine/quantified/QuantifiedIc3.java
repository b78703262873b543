package dev.invstream.engine.quantified;

import dev.invstream.domain.quantified.Clause;
import dev.invstream.domain.quantified.Vocabulary;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.system.Property;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the properties of a protocol. For each, searches with poorer and richer vocabularies take
 * turns. A search starts on tiny instances, and moves to larger ones only where its proof fails.
 */
public final class QuantifiedIc3 implements Engine {
  @Override
  public void run(Context context) {
    Protocol.of(context).ifPresent(protocol -> run(context, protocol));
  }

  private static void run(Context context, Protocol protocol) {
    Map<Integer, Vocabulary> vocabularies = new LinkedHashMap<>();
    for (Vocabulary.Level level :
        List.of(Vocabulary.Level.SYMBOLS, Vocabulary.Level.GUARDS, Vocabulary.Level.PROJECTIONS)) {
      Vocabulary vocabulary = Vocabulary.of(context.system(), level);
      vocabularies.putIfAbsent(vocabulary.relations().size(), vocabulary);
    }
    List<Search> searches = new ArrayList<>();
    for (Property.Invariant property : context.goals().open()) {
      vocabularies
          .values()
          .forEach(each -> searches.add(new Search(context, protocol, property, each)));
    }
    while (!searches.isEmpty()) {
      Search due = Collections.min(searches, Comparator.comparingLong(Search::work));
      if (!context.goals().open().contains(due.property) || !due.advance()) {
        searches.remove(due);
      }
    }
    context.goals().giveUp("it found no proof of clauses over the model's own formulas");
    for (int depth = 1; depth <= Tuning.USED.maxDepth(); depth += 1 + depth / 2) {
      for (Property.Invariant property : context.goals().open()) {
        int bound = Math.min(Tuning.USED.maxBound(), Tuning.USED.firstBound() + depth / 4);
        refute(context, protocol, property, protocol.bounds(bound), depth);
      }
    }
  }

  private static void refute(
      Context context,
      Protocol protocol,
      Property.Invariant property,
      List<Integer> bounds,
      int depth) {
    Counterexamples.find(protocol, property, bounds, depth, context.resources()::checkpoint)
        .ifPresent(context.goals()::refute);
  }

  /** One property with one vocabulary. */
  private static final class Search {
    private final Context context;
    private final Protocol protocol;
    private final Property.Invariant property;
    private final Vocabulary vocabulary;
    private List<Integer> bounds;
    private List<Clause> guesses = List.of();
    private @Nullable Frames frames;
    private long pastWork;

    Search(Context context, Protocol protocol, Property.Invariant property, Vocabulary vocabulary) {
      this.context = context;
      this.protocol = protocol;
      this.property = property;
      this.vocabulary = vocabulary;
      bounds = protocol.bounds(Tuning.USED.firstBound());
    }

    long work() {
      return (pastWork + (frames == null ? 0 : frames.work()));
    }

    /** False once it has nothing more to offer. */
    boolean advance() {
      try {
        if (frames == null) {
          frames = new Frames(property.formula(), () -> instance(bounds), guesses);
        }
        Frames.Status status = frames.advance();
        if (status == Frames.Status.STUCK) {
          refute(context, protocol, property, bounds, frames.depth());
        }
        return status == Frames.Status.OPEN || (status == Frames.Status.INDUCTIVE && grow(frames));
      } catch (TooLarge e) {
        return false;
      }
    }

    private Instance instance(List<Integer> limits) {
      return new Instance(protocol, vocabulary, limits, context.resources()::checkpoint);
    }

    /** Submits the proof if it holds for all sizes, and else moves to sizes for which it fails. */
    private boolean grow(Frames done) {
      Term goal = property.formula();
      guesses = done.instance().support(goal, done.invariant(), prover -> {}).orElseThrow();
      Confirmation confirmation = new Confirmation(context, protocol);
      List<Integer> sizes = new ArrayList<>(bounds.stream().map(bound -> bound + 1).toList());
      try {
        Instance larger = instance(List.copyOf(sizes));
        Optional<List<Clause>> proof =
            larger.support(
                goal,
                done.invariant(),
                prover -> Collections.copy(sizes, larger.layout.sizes(prover.smallest())));
        if (proof.isPresent() && confirmation.prove(property, larger, proof.get())) {
          return false;
        }
        pastWork += larger.work();
      } catch (TooLarge e) {
        confirmation.prove(property, done.instance(), guesses);
        return false;
      }
      List<Integer> old = bounds;
      bounds =
          IntStream.range(0, old.size()).mapToObj(i -> Math.max(old.get(i), sizes.get(i))).toList();
      pastWork += done.work();
      frames = null;
      return Collections.max(bounds) <= Tuning.USED.maxBound();
    }
  }
}
