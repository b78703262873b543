package dev.invstream.summary;

import dev.invstream.engine.ProgramLocations;
import dev.invstream.engine.sample.Sampler;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Reachable states for the report. They are collected beside the stream, so the end need not wait.
 */
public final class SampledStates {
  private static final int ROUNDS = 10;

  private final List<Term> symbols;
  private final Background work;
  private volatile List<UnaryOperator<Term>> states = List.of();
  private volatile boolean stopped;

  public SampledStates(TransitionSystem system, int seed, Tuning tuning) {
    symbols = Stream.concat(system.current().stream(), system.rigid().stream()).toList();
    int wanted = Math.min(tuning.samples(), tuning.sampledValues() / Math.max(1, symbols.size()));
    work = Background.start("samples", () -> collect(system, seed, wanted, tuning.samplingWork()));
  }

  private void collect(TransitionSystem system, int seed, int wanted, long operations) {
    ProgramLocations locations =
        new ProgramLocations(system, ControlFlow.guess(system), system.terms().bool(true));
    Sampler sampler = new Sampler(system, locations, seed, this::checkpoint);
    for (int round = 0; round < ROUNDS; round++) {
      sampler.explore(operations / ROUNDS, Math.max(1, wanted / ROUNDS));
      states =
          sampler.samples().stream().<UnaryOperator<Term>>map(sample -> sample::value).toList();
    }
  }

  private void checkpoint() {
    if (stopped) {
      throw new CancellationException();
    }
  }

  /** Ends the collection, which may first finish unless there is a hurry. */
  public void finish(BooleanSupplier hurry) {
    work.await(hurry);
    stopped = true;
  }

  /** All that an invariant may mention. */
  List<Term> symbols() {
    return symbols;
  }

  /** Each state gives a symbol its value, or no literal if it has none. */
  List<UnaryOperator<Term>> states() {
    return states;
  }
}
