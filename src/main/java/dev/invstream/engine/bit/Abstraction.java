package dev.invstream.engine.bit;

import dev.invstream.circuit.Circuit;
import dev.invstream.circuit.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * The latches that IC3's cubes leave out, as if they were inputs. All start hidden, and one is
 * shown when a counterexample needs it to have a value that it does not have (after Ho and others,
 * 2017). Lemmas are proved on the whole circuit, so they stay when the abstraction grows.
 */
final class Abstraction {
  private final Circuit circuit;
  private final BitSet hidden = new BitSet();

  Abstraction(Circuit circuit, boolean hides) {
    this.circuit = circuit;
    Arrays.stream(circuit.latches()).forEach(latch -> hidden.set(latch, hides));
  }

  boolean hides(int latch) {
    return hidden.get(latch);
  }

  /**
   * The leaves that are true in each step of a path from an initial state. If the circuit cannot
   * follow it, there are none, and the latches to blame are shown from now on.
   */
  Optional<List<BitSet>> replay(List<Predecessor> path) {
    BitSet start = new BitSet();
    for (Cube cube : List.of(path.get(0).cube(), path.get(0).hidden())) {
      Arrays.stream(cube.literals).forEach(literal -> start.set(literal >> 1, (literal & 1) == 0));
    }
    Lanes lanes = new Lanes(circuit);
    lanes.reset(latch -> start.get(latch) ? 1 : 0);
    boolean follows = true;
    for (Predecessor step : path) {
      Arrays.stream(circuit.inputs())
          .forEach(input -> lanes.set(input, step.inputs().get(input) ? 1 : 0));
      for (int literal : step.hidden().literals) {
        if ((lanes.get(literal) & 1) == 0) {
          follows = false;
          hidden.clear(literal >> 1);
          lanes.set(literal >> 1, ~literal & 1);
        }
      }
      lanes.evaluate();
      lanes.advance();
    }
    List<BitSet> steps = new ArrayList<>(path.stream().map(Predecessor::inputs).toList());
    start.or(steps.get(0));
    steps.set(0, start);
    return follows ? Optional.of(steps) : Optional.empty();
  }
}
