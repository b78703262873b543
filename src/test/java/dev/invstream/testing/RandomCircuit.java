package dev.invstream.testing;

import dev.invstream.format.aiger.Aiger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Seeded small AIGER models that explicit enumeration shows to be safe. They have what the passes
 * work on: constant latches, twins, latches outside the cone, reset functions and constraints.
 */
public final class RandomCircuit {
  private static final int INPUTS = 2;
  private static final int LATCHES = 7;
  private static final int FIRST_GATE = 1 + INPUTS + LATCHES;

  private final Random random;
  private final List<Integer> gates = new ArrayList<>();
  private final List<Aiger.Latch> latches = new ArrayList<>();
  private final List<Integer> constraints = new ArrayList<>();

  private RandomCircuit(Random random) {
    this.random = random;
    for (int i = 0; i < 10; i++) {
      and(literalBelow(FIRST_GATE + i), literalBelow(FIRST_GATE + i));
    }
    for (int i = 0; i < LATCHES; i++) {
      latches.add(latch(1 + INPUTS + i));
    }
    if (random.nextBoolean()) {
      constraints.add(and(literalBelow(FIRST_GATE), literalBelow(FIRST_GATE)) ^ 1);
    }
  }

  /** A model with so many bad states, none of them reachable. */
  public static Aiger safe(int seed, int properties) {
    Random random = new Random(seed * 7919L);
    while (true) {
      RandomCircuit circuit = new RandomCircuit(random);
      Set<Integer> reachable = circuit.reachable();
      List<Integer> bad = new ArrayList<>();
      for (int tries = 0; tries < 8 && bad.size() < properties && reachable.size() > 8; tries++) {
        int[] three =
            random
                .ints(0, LATCHES)
                .distinct()
                .limit(3)
                .map(i -> 2 * (1 + INPUTS + i) + random.nextInt(2))
                .toArray();
        int cube = circuit.and(circuit.and(three[0], three[1]), three[2]);
        if (reachable.stream().noneMatch(step -> circuit.evaluate(step).test(cube))) {
          bad.add(cube);
        }
      }
      if (bad.size() == properties) {
        return new Aiger(
            INPUTS,
            circuit.latches,
            circuit.gates.stream().mapToInt(Integer::intValue).toArray(),
            bad,
            circuit.constraints,
            List.of(),
            List.of(),
            Map.of(),
            Map.of());
      }
    }
  }

  private Aiger.Latch latch(int variable) {
    int next = literalBelow(FIRST_GATE + gates.size() / 2);
    return switch (random.nextInt(10)) {
      case 0 -> new Aiger.Latch(and(2 * variable, next), 0);
      case 1 -> latches.isEmpty() ? new Aiger.Latch(next, 1) : latches.get(latches.size() - 1);
      case 2 -> new Aiger.Latch(next, 2 * variable);
      case 3 -> new Aiger.Latch(next, and(literalBelow(variable), literalBelow(variable)));
      case 4, 5 -> new Aiger.Latch(2 * (variable - 1), 0);
      default -> new Aiger.Latch(next, random.nextInt(2));
    };
  }

  private int literalBelow(int variable) {
    return 2 + random.nextInt(2 * variable - 2);
  }

  private int and(int a, int b) {
    gates.addAll(List.of(a, b));
    return 2 * (FIRST_GATE + gates.size() / 2 - 1);
  }

  /** A step is a number with a bit for each input and then for each latch. */
  private IntPredicate evaluate(int step) {
    BitSet values = BitSet.valueOf(new long[] {2L * step});
    IntPredicate value = literal -> values.get(literal / 2) != (literal % 2 == 1);
    for (int i = 0; i < gates.size(); i += 2) {
      values.set(FIRST_GATE + i / 2, value.test(gates.get(i)) && value.test(gates.get(i + 1)));
    }
    return value;
  }

  private int state(int step, ToIntFunction<Aiger.Latch> function) {
    IntPredicate value = evaluate(step);
    return IntStream.range(0, LATCHES)
        .filter(i -> value.test(function.applyAsInt(latches.get(i))))
        .map(i -> 1 << i)
        .sum();
  }

  private Set<Integer> reachable() {
    Deque<Integer> pending = new ArrayDeque<>();
    IntStream.range(0, 1 << (INPUTS + LATCHES))
        .filter(step -> state(step, Aiger.Latch::reset) == step >> INPUTS)
        .forEach(pending::add);
    Set<Integer> reached = new HashSet<>();
    while (!pending.isEmpty()) {
      int step = pending.pop();
      if (constraints.stream().allMatch(evaluate(step)::test) && reached.add(step)) {
        int next = state(step, Aiger.Latch::next) << INPUTS;
        IntStream.range(next, next + (1 << INPUTS)).forEach(pending::add);
      }
    }
    return reached;
  }
}
