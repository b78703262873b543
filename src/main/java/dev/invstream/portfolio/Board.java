package dev.invstream.portfolio;

import dev.invstream.engine.Lemma;
import dev.invstream.pass.Reduction;
import dev.invstream.schedule.Scheduler;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Property;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** What the engines on one question share: the reduced system, the lemmas, what is still open. */
final class Board {
  final Question question;
  final Reduction reduction;
  final Optional<ControlFlow> controlFlow;
  final Term assumption;
  final List<Scheduler.Worker> workers = new CopyOnWriteArrayList<>();

  /** Hears each batch and fixpoint, in order. */
  final Consumer<News> stream;

  private final List<Lemma> lemmas = new ArrayList<>();
  private volatile int lemmaCount;
  private volatile List<Property.Invariant> open;

  /** What the stream is told. */
  sealed interface News {}

  record Batch(List<Term> formulas, int k, String source) implements News {}

  record Fixpoint(String stage, int iterations) implements News {}

  /** With {@code deciding} false, nothing is open and nothing is assumed. */
  Board(Question question, Reduction reduction, boolean deciding, Consumer<News> stream) {
    this.question = question;
    this.reduction = reduction;
    this.stream = stream;
    controlFlow = reduction.controlFlow();
    open = deciding ? reduction.system().invariants() : List.of();
    assumption = open.size() == 1 ? open.get(0).formula() : reduction.system().terms().bool(true);
  }

  List<Property.Invariant> open() {
    return open;
  }

  /** Closes the properties that match, and stops the engines when none is left. */
  void close(Predicate<Property.Invariant> settled) {
    synchronized (this) {
      open = open.stream().filter(settled.negate()).toList();
    }
    if (open.isEmpty()) {
      workers.forEach(Scheduler.Worker::stop);
    }
  }

  int lemmaCount() {
    return lemmaCount;
  }

  List<Lemma> lemmas(int from) {
    if (from >= lemmaCount) {
      return List.of();
    }
    synchronized (this) {
      return List.copyOf(lemmas.subList(from, lemmas.size()));
    }
  }

  synchronized void publish(Batch batch) {
    batch.formulas().forEach(formula -> lemmas.add(new Lemma(formula, batch.k())));
    lemmaCount = lemmas.size();
    stream.accept(batch);
  }
}
