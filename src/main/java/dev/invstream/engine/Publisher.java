package dev.invstream.engine;

import dev.invstream.system.Property;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The stream as an engine feeds it (section 4 of the paper): candidates are tested together for
 * inductiveness, the survivors are published at once, and the properties are tried with them.
 */
public final class Publisher implements AutoCloseable {
  private static final long PROPERTY_MILLIS = 1000;

  private final Context context;
  private final RedundancyFilter redundancy;
  private final Map<Integer, Induction> inductions = new HashMap<>();
  private final List<Lemma> lemmas = new ArrayList<>();
  private int triedWith = -1;

  public Publisher(Context context) {
    this.context = context;
    redundancy =
        new RedundancyFilter(
            context.system(), context.problem().controlFlow(), context.resources().newSolver());
  }

  /** Publishes the k-inductive candidates that are new, and tells whether there were any. */
  public boolean offer(List<Term> candidates, int k, String source, Budget budget) {
    catchUp();
    List<Term> open =
        candidates.stream()
            .distinct()
            .filter(candidate -> !candidate.isTrue() && !redundancy.knows(candidate))
            .toList();
    return !open.isEmpty() && publish(induction(k).survivors(open, budget::remaining), k, source);
  }

  /** Publishes what is new among formulas that a solver has shown inductive, given the lemmas. */
  public void publish(List<Term> inductive, String source) {
    catchUp();
    publish(inductive, 1, source);
  }

  /** False only if the formula follows from the lemmas. */
  public boolean isNew(Term formula) {
    catchUp();
    return redundancy.isNew(formula);
  }

  private boolean publish(List<Term> inductive, int k, String source) {
    List<Term> batch = redundancy.admit(inductive);
    if (!batch.isEmpty()) {
      context.lemmas().publish(batch, k, source);
    }
    return !batch.isEmpty();
  }

  /** Proves the open properties that are inductive together, given the lemmas. */
  public void tryProperties() {
    catchUp();
    List<Property.Invariant> open = context.goals().open();
    if (open.isEmpty() || triedWith == lemmas.size()) {
      return;
    }
    triedWith = lemmas.size();
    List<Term> proved =
        induction(1)
            .survivors(
                open.stream().map(Property.Invariant::formula).toList(),
                new Budget(context, PROPERTY_MILLIS)::remaining);
    for (Property.Invariant property : open) {
      if (proved.contains(property.formula())) {
        context
            .goals()
            .prove(Lemma.certificate(context, property, lemmas, context.terms().and(proved), 1));
      }
    }
  }

  private Induction induction(int k) {
    return inductions.computeIfAbsent(
        k,
        depth -> {
          Induction induction =
              new Induction(
                  context.system(),
                  context.problem().assumption(),
                  depth,
                  context.resources()::newSolver);
          lemmas.forEach(lemma -> induction.assume(lemma.formula()));
          return induction;
        });
  }

  private void catchUp() {
    for (Lemma lemma : context.lemmas().since(lemmas.size())) {
      lemmas.add(lemma);
      redundancy.assume(lemma.formula());
      inductions.values().forEach(induction -> induction.assume(lemma.formula()));
    }
  }

  @Override
  public void close() {
    redundancy.close();
    inductions.values().forEach(Induction::close);
  }
}
