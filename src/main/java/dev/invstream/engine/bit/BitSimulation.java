package dev.invstream.engine.bit;

import dev.invstream.circuit.Circuit;
import dev.invstream.circuit.RandomRuns;
import dev.invstream.circuit.Shortening;
import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.system.Property;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Random runs on gates. They reach bugs that lie too deep for a solver but need no rare input. */
public final class BitSimulation implements Engine {
  private static final int SHORTEST = 128;

  /** A round's steps times the circuit's nodes. A longer trace would take too long to check. */
  private static final long MAX_WORK = 1 << 25;

  private static final long EAGER_MILLIS = 400;
  private static final long SHORTENING_MILLIS = 300;

  @Override
  public void run(Context context) {
    Circuit circuit = BitBmc.circuit(context);
    Map<Property.Invariant, Integer> bad = new HashMap<>();
    context
        .goals()
        .open()
        .forEach(property -> bad.put(property, circuit.literal(property.formula()) ^ 1));
    RandomRuns runs = new RandomRuns(circuit, context.resources().seed());
    long longest = Math.max(2 * SHORTEST, MAX_WORK / Math.max(1024, circuit.aig().size()));
    Budget eager = new Budget(context, EAGER_MILLIS);
    for (long round = 1; ; round++) {
      runs.restart();
      // Twice the length comes half as often, so that all lengths get the same time.
      long length = Math.min(longest, SHORTEST * Long.lowestOneBit(round));
      for (int step = 0; step < length; step++) {
        long allowed = runs.step();
        for (Property.Invariant property : context.goals().open()) {
          int literal = Objects.requireNonNull(bad.get(property));
          long hits = allowed & runs.lanes(literal);
          if (hits != 0) {
            List<BitSet> steps = runs.steps(Long.numberOfTrailingZeros(hits));
            context
                .goals()
                .refute(
                    circuit.trace(
                        property.id(),
                        new Shortening(circuit, literal)
                            .of(steps, new Budget(context, SHORTENING_MILLIS))));
          }
        }
      }
      if (eager.getAsBoolean()) {
        context.resources().yieldShare();
      }
    }
  }
}
