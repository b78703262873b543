package dev.invstream.engine.signals;

import dev.invstream.circuit.Circuit;
import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.system.Certificate;
import dev.invstream.system.Machine;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Streams the invariants of a finite system's signals. The stages take longer and longer turns, so
 * what is cheap comes first. The open properties are candidates in each stage like any other, so
 * nothing rests on one that is not proved with it.
 */
public final class Signals implements Engine {
  @Override
  public void run(Context context) {
    TransitionSystem system = MemoryAbstraction.of(context.system());
    Terms terms = system.terms();
    Vocabulary vocabulary = new Vocabulary(system);
    List<Term> goals =
        system.invariants().stream()
            .filter(context.goals().open()::contains)
            .map(Property.Invariant::formula)
            .toList();
    Machine machine = new Machine(system);
    Circuit circuit =
        new Circuit(
            machine,
            Stream.concat(vocabulary.signals().stream().map(Signal::term), goals.stream())
                .toList());
    boolean functional = machine.guard().isTrue();
    Simulator simulator =
        new Simulator(circuit, vocabulary, functional, context.resources().seed());
    Simulator.Samples samples = simulator.sample(Budget.endless(context));
    Prover prover = new Prover(circuit, simulator, context.resources());
    Stages stages = new Stages(terms, vocabulary, prover::follows);
    List<Stages.Stage> unfinished =
        new ArrayList<>(
            context
                .problem()
                .controlFlow()
                .filter(flow -> !functional)
                .map(stages::forProgram)
                .orElseGet(() -> stages.forCircuit(samples.runs())));
    Map<Stages.Stage, Prover.Search> searches = new HashMap<>();
    for (long turn = Tuning.USED.firstTurn();
        !unfinished.isEmpty();
        turn *= Tuning.USED.turnGrowth()) {
      for (Stages.Stage stage : List.copyOf(unfinished)) {
        // A stage repeats much of those before it, so it seldom ends first.
        long limit = Math.min(Tuning.USED.stageWork(), turn / (1 + unfinished.indexOf(stage)));
        if (!searches.containsKey(stage)) {
          Family family = new Guarded(terms, Map.of(), stage.families());
          samples.all().forEach(family::observe);
          searches.put(stage, prover.search(family, goals));
        }
        Optional<List<Term>> batch = searches.get(stage).runUntil(limit);
        if (batch.isPresent() || limit == Tuning.USED.stageWork()) {
          unfinished.remove(stage);
          searches.remove(stage);
          report(context, prover, batch.orElse(List.of()), stage.source());
        }
      }
    }
  }

  private static void report(Context context, Prover prover, List<Term> batch, String source) {
    if (!batch.isEmpty()) {
      context.lemmas().publish(batch, 1, "signals/" + source);
    }
    for (Property.Invariant property : context.goals().open()) {
      if (prover.proved().contains(property.formula())) {
        context
            .goals()
            .prove(new Certificate(property.id(), context.terms().and(prover.proved()), 1));
      }
    }
  }
}
