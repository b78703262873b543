package dev.invstream.testing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** The runs of a random system, found by listing every state and input. */
final class Enumeration {
  private static final int STATES = 512;
  private static final int INPUTS = 8;

  /** The bits of a state that hold each variable. */
  private static final int[] FIELDS = {3, 3 << 2, 3 << 4, 1 << 6, 1 << 7, 1 << 8};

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
      addSuccessors(pair, trans);
      successors.get(pair).stream().filter(next -> !reachable.get(next)).forEach(pending::add);
      reachable.or(successors.get(pair));
    }
  }

  /** One evaluation answers for all next states that agree on the variables that it read. */
  private void addSuccessors(int pair, Expr trans) {
    boolean[] answered = new boolean[STATES];
    for (int next = 0; next < STATES; next++) {
      if (answered[next]) {
        continue;
      }
      int[] values = values(pair, next);
      boolean leads = trans.holds(values);
      int free = 0;
      for (int i = 0; i < FIELDS.length; i++) {
        boolean read = (values[Vocabulary.READ] >> (Vocabulary.READ - FIELDS.length + i) & 1) == 1;
        free |= read ? 0 : FIELDS[i];
      }
      int bits = free;
      do {
        int other = (next & ~free) | bits;
        answered[other] = true;
        if (leads) {
          successors.get(pair).set(other * INPUTS, (other + 1) * INPUTS);
        }
        bits = (bits - 1) & free;
      } while (bits != free);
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
      next >> 8,
      0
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
