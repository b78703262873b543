package dev.invstream.circuit;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigMap;
import dev.invstream.format.aiger.Aiger;
import dev.invstream.sat.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Numbers the inputs, latches and gates of a graph as an AIGER file wants them. */
final class AigerBuilder {
  private final Aig aig;
  private final IntList inputs = new IntList();
  private final IntList latches = new IntList();
  private final List<Aiger.Latch> wiring = new ArrayList<>();
  private final Map<Integer, String> names = new HashMap<>();

  AigerBuilder(Aig aig) {
    this.aig = aig;
  }

  void input(int leaf) {
    inputs.add(leaf);
  }

  /** A latch with its own literal for a reset starts at either value. */
  void latch(int leaf, int next, int reset) {
    latches.add(leaf);
    wiring.add(new Aiger.Latch(next, reset));
  }

  void name(int leaf, String name) {
    names.put(leaf, name);
  }

  Aiger build(List<Integer> bad, List<Integer> constraints, List<List<Integer>> justice) {
    Map<Integer, Integer> numbers = new HashMap<>();
    for (IntList leaves : List.of(inputs, latches)) {
      for (int leaf : leaves.toArray()) {
        numbers.put(leaf >> 1, 2 * (numbers.size() + 1));
      }
    }
    IntList gates = new IntList();
    AigMap number =
        new AigMap(
            aig,
            leaf -> Objects.requireNonNull(numbers.get(leaf)),
            (a, b) -> {
              gates.add(a);
              gates.add(b);
              return 2 * numbers.size() + gates.size();
            });
    UnaryOperator<List<Integer>> all = literals -> literals.stream().map(number::apply).toList();
    List<Aiger.Latch> wired =
        wiring.stream()
            .map(latch -> new Aiger.Latch(number.apply(latch.next()), number.apply(latch.reset())))
            .toList();
    List<Integer> numberedBad = all.apply(bad);
    List<Integer> numberedConstraints = all.apply(constraints);
    List<List<Integer>> numberedJustice = justice.stream().map(all).toList();
    Map<Integer, String> byVariable = new HashMap<>();
    names.forEach((leaf, name) -> byVariable.put(number.apply(leaf) / 2, name));
    return new Aiger(
        inputs.size(),
        wired,
        gates.toArray(),
        numberedBad,
        numberedConstraints,
        numberedJustice,
        List.of(),
        byVariable,
        Map.of());
  }
}
