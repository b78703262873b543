package dev.invstream.engine;

import dev.invstream.solver.Solver;
import dev.invstream.system.Certificate;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import java.util.List;
import java.util.Optional;

/** All that one engine sees of a run. Any call may throw {@link Stopped}. */
public interface Bus {
  /** The system to work on. Its properties are all invariants. */
  TransitionSystem system();

  /** The system in the form that is best for running it on values. Its traces are the system's. */
  default TransitionSystem executable() {
    return system();
  }

  /** The system's program counter, if it seems to have one. */
  Optional<ControlFlow> controlFlow();

  /** The properties without a verdict. It passes the {@link #checkpoint}. */
  List<Property.Invariant> open();

  /**
   * What may be assumed of every state that has a successor: the property if there is only one,
   * otherwise true. Lemmas hold up to and including the first state that breaks it.
   */
  Term assumption();

  /** The lemmas proved so far by all engines, from position {@code from} on. */
  List<Lemma> lemmas(int from);

  /** Gives up the core until there are more than {@code seen} lemmas; false if none can come. */
  boolean awaitLemmas(int seen);

  /** Shares formulas that a solver has shown to be a batch of lemmas. */
  void publish(List<Term> batch, int k, String source);

  /** Reports that a stage of the abstract interpretation is stable. */
  void fixpoint(String stage, int iterations);

  /**
   * Submits a proof, which is checked on the unprocessed model. It must stand alone, so it includes
   * the lemmas it rests on. Returns whether the property now has a verdict.
   */
  boolean prove(Certificate certificate);

  /** Submits a counterexample, which is checked likewise. */
  boolean refute(Trace trace);

  /** Says why this engine cannot decide; it becomes part of the reason for an unknown verdict. */
  void giveUp(String reason);

  /** A new solver. Its checks pass {@link #checkpoint}, and it is closed when the engine ends. */
  Solver newSolver();

  /**
   * Until the scope is closed, stopping this engine calls {@code interrupt}, perhaps many times.
   */
  Solver.Scope onStop(Runnable interrupt);

  /** Lets another engine have the core if it is due. Cheap; call it every few milliseconds. */
  void checkpoint();

  /**
   * From now on this engine wants only a fifth of its share: what it was likely to find, it has.
   */
  default void yieldShare() {}

  /** How long this engine has held a core, in milliseconds: the clock for its budgets. */
  long workMillis();

  /** Adds to a figure of the run's statistics. */
  void count(String statistic, long amount);

  int seed();
}
