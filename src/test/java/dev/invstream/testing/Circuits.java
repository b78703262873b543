package dev.invstream.testing;

import dev.invstream.aig.AigMap;
import dev.invstream.circuit.Circuit;
import dev.invstream.system.Machine;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import java.util.function.IntPredicate;

/** Circuits for tests of the bit-level code. */
public final class Circuits {
  private Circuits() {}

  /** The cone of the system's invariants. */
  public static Circuit of(TransitionSystem system) {
    return new Circuit(
        new Machine(system),
        system.invariants().stream().map(Property.Invariant::formula).toList());
  }

  /** The literal of the first invariant's bad states. */
  public static int bad(Circuit circuit, TransitionSystem system) {
    return circuit.literal(system.invariants().get(0).formula()) ^ 1;
  }

  /**
   * A literal's value, by the definition of a gate. {@code leaves} says which leaf nodes are true.
   */
  public static boolean evaluate(Circuit circuit, int literal, IntPredicate leaves) {
    return new AigMap(circuit.aig(), leaf -> leaves.test(leaf) ? 1 : 0, (a, b) -> a & b)
            .apply(literal)
        == 1;
  }
}
