package dev.invstream.engine.absint;

import dev.invstream.engine.Bus;
import dev.invstream.engine.Lemma;
import dev.invstream.solver.Solver;
import dev.invstream.system.Certificate;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The bus for an analysis of a derived system, whose lemmas must not reach the other engines. */
final class SideBus implements Bus {
  private final Bus main;
  private final TransitionSystem system;
  private final Consumer<List<Term>> onGrowth;
  private final List<Lemma> lemmas = new ArrayList<>();

  /** {@code onGrowth} gets all the facts so far whenever a stage is stable. */
  SideBus(Bus main, TransitionSystem system, Consumer<List<Term>> onGrowth) {
    this.main = main;
    this.system = system;
    this.onGrowth = onGrowth;
  }

  List<Term> facts() {
    return lemmas.stream().map(Lemma::formula).toList();
  }

  @Override
  public TransitionSystem system() {
    return system;
  }

  @Override
  public Optional<ControlFlow> controlFlow() {
    return main.controlFlow();
  }

  @Override
  public List<Property.Invariant> open() {
    return List.of();
  }

  @Override
  public Term assumption() {
    return system.terms().bool(true);
  }

  @Override
  public List<Lemma> lemmas(int from) {
    return List.copyOf(lemmas.subList(from, lemmas.size()));
  }

  @Override
  public boolean awaitLemmas(int seen) {
    return lemmas.size() > seen;
  }

  @Override
  public void publish(List<Term> batch, int k, String source) {
    batch.forEach(formula -> lemmas.add(new Lemma(formula, k)));
  }

  @Override
  public void fixpoint(String stage, int iterations) {
    onGrowth.accept(facts());
  }

  @Override
  public boolean prove(Certificate certificate) {
    return false;
  }

  @Override
  public boolean refute(Trace trace) {
    return false;
  }

  @Override
  public void giveUp(String reason) {}

  @Override
  public Solver newSolver() {
    return main.newSolver();
  }

  @Override
  public Solver.Scope onStop(Runnable interrupt) {
    return main.onStop(interrupt);
  }

  @Override
  public void checkpoint() {
    main.checkpoint();
  }

  @Override
  public long workMillis() {
    return main.workMillis();
  }

  @Override
  public void count(String statistic, long amount) {
    main.count(statistic, amount);
  }

  @Override
  public int seed() {
    return main.seed();
  }
}
