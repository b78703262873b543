package dev.invstream.testing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** The runs of a random system, found by listing every state and input. */
final class Enumeration {
  private static final int STATES = 512;
  private static final int INPUTS = 8;

  private final List<BitSet> successors = new ArrayList<>();

  /** The reachable pairs of a state and an input, as {@code state * INPUTS + input}. */
  private final BitSet reachable = new BitSet();

  Enumeration(Expr init, Expr trans) {
    Deque<Integer> pending = new ArrayDeque<>();
    for (int pair = 0; pair < STATES * INPUTS; pair++) {
      successors.add(new BitSet());
      if (init.holds(values(pair, 0))) {
        reachable.set(pair);
        pending.add(pair);
      }
    }
    while (!pending.isEmpty()) {
      int pair = pending.remove();
      IntStream.range(0, STATES)
          .filter(next -> trans.holds(values(pair, next)))
          .forEach(next -> successors.get(pair).set(next * INPUTS, (next + 1) * INPUTS));
      successors.get(pair).stream().filter(next -> !reachable.get(next)).forEach(pending::add);
      reachable.or(successors.get(pair));
    }
  }

  /** In the order of the names of {@link Vocabulary}. */
  private static int[] values(int pair, int next) {
    int s = pair / INPUTS;
    return new int[] {
      s & 3,
      s >> 2 & 3,
      s >> 4 & 3,
      s >> 6 & 1,
      s >> 7 & 1,
      s >> 8,
      pair & 3,
      pair >> 2 & 1,
      next & 3,
      next >> 2 & 3,
      next >> 4 & 3,
      next >> 6 & 1,
      next >> 7 & 1,
      next >> 8
    };
  }

  List<int[]> states() {
    return reachable.stream()
        .map(pair -> pair / INPUTS)
        .distinct()
        .mapToObj(state -> values(state * INPUTS, 0))
        .toList();
  }

  int pairs() {
    return reachable.cardinality();
  }

  long pairsThatBreak(Expr property) {
    return reachable.stream().filter(pair -> !property.holds(values(pair, 0))).count();
  }

  /** {@code F G p} fails if a reachable pair that breaks p lies on a cycle. */
  boolean settlesIn(Expr property) {
    return reachable.stream()
        .noneMatch(pair -> !property.holds(values(pair, 0)) && returnsTo(pair));
  }

  private boolean returnsTo(int pair) {
    BitSet seen = (BitSet) successors.get(pair).clone();
    for (int size = -1; size < seen.cardinality() && !seen.get(pair); ) {
      size = seen.cardinality();
      ((BitSet) seen.clone()).stream().forEach(other -> seen.or(successors.get(other)));
    }
    return seen.get(pair);
  }
}
