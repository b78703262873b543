package dev.invstream.engine;

import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What the engines on one system tell each other: lemmas, conjectures and reachable states. */
public final class LemmaStore {
  private final Log<Lemma> lemmas = new Log<>();
  private final Log<List<Term>> conjectures = new Log<>();
  private final Log<Map<Term, Term>> reached = new Log<>();
  private final Consumer<News> listener;
  private final Runnable onChange;

  /** What the listener hears, in order. */
  public sealed interface News {}

  /** Lemmas that are k-inductive together, given those before. */
  public record Batch(List<Term> formulas, int k, String source) implements News {}

  /** A stage of the abstract interpretation is stable. */
  public record Fixpoint(String stage, int iterations) implements News {}

  /** A store on which no one waits. */
  public LemmaStore(Consumer<News> listener) {
    this(listener, () -> {});
  }

  /** {@code onChange} is called after anything was added, to wake those who wait. */
  public LemmaStore(Consumer<News> listener, Runnable onChange) {
    this.listener = listener;
    this.onChange = onChange;
  }

  public int size() {
    return lemmas.size();
  }

  /** The lemmas proved so far by all engines, from position {@code from} on. */
  public List<Lemma> since(int from) {
    return lemmas.since(from);
  }

  /** Shares formulas that a solver has shown to be a batch of lemmas. */
  public void publish(List<Term> batch, int k, String source) {
    synchronized (this) {
      lemmas.addAll(batch.stream().map(formula -> new Lemma(formula, k)).toList());
      listener.accept(new Batch(batch, k, source));
    }
    onChange.run();
  }

  /** Shares the conjuncts of a k-inductive formula that are not lemmas yet. */
  public void publishNew(Term invariant, int k, String source) {
    Set<Term> known = since(0).stream().map(Lemma::formula).collect(Collectors.toSet());
    List<Term> batch =
        Walk.conjuncts(invariant).stream().filter(part -> !known.contains(part)).toList();
    if (!batch.isEmpty()) {
      publish(batch, k, source);
    }
  }

  /** Gives a batch to the stream alone, because it would burden the other engines. */
  public void announce(List<Term> batch, int k, String source) {
    synchronized (this) {
      listener.accept(new Batch(batch, k, source));
    }
    onChange.run();
  }

  /** Reports that a stage of the abstract interpretation is stable. */
  public void fixpoint(String stage, int iterations) {
    listener.accept(new Fixpoint(stage, iterations));
    onChange.run();
  }

  /**
   * Asks IC3 and k-induction to try formulas that hold on all samples, the most promising first.
   */
  public void conjecture(List<Term> formulas) {
    conjectures.addAll(List.of(List.copyOf(formulas)));
    onChange.run();
  }

  /** The lists that were given to {@link #conjecture}, from position {@code from} on. */
  public List<List<Term>> conjectures(int from) {
    return conjectures.since(from);
  }

  /** Shares the states of a run, as values of the state variables. */
  public void reach(List<Map<Term, Term>> states) {
    reached.addAll(states);
    onChange.run();
  }

  /** The states that were given to {@link #reach}, from position {@code from} on. */
  public List<Map<Term, Term>> reached(int from) {
    return reached.since(from);
  }
}
