package dev.invstream.engine.quantified;

import dev.invstream.sat.IntList;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** Reachable states of an instance, from runs with random sizes, actions and arguments. */
final class RandomRuns {
  /** So many random bits of an initial state are wished for, beside its sizes. */
  private static final int WISHED_BITS = 24;

  private final Instance instance;
  private final Random random;

  RandomRuns(Instance instance, int seed) {
    this.instance = instance;
    random = new Random(seed);
  }

  Set<BitSet> states() {
    Set<BitSet> states = new LinkedHashSet<>();
    for (int run = 0; run < Tuning.USED.runs(); run++) {
      Optional<BitSet> state = instance.initial.sample(new IntList(), start());
      for (int step = 0; step < Tuning.USED.runLength() && state.isPresent(); step++) {
        states.add(state.get());
        IntList here = new IntList();
        for (int bit = 0; bit < instance.now.length; bit++) {
          here.add(instance.now[bit] ^ (state.get().get(bit) ? 0 : 1));
        }
        state = instance.step.sample(here, move());
      }
    }
    return states;
  }

  private List<Integer> start() {
    List<Integer> wishes = new ArrayList<>();
    for (Sort sort : instance.protocol.sorts()) {
      int[] present = instance.grounder.presence(sort);
      wishes.add(present[present.length - 1] ^ (random.nextInt(4) == 0 ? 1 : 0));
      wishes.add(present[1]);
    }
    for (int i = 0; i < WISHED_BITS; i++) {
      wishes.add(instance.now[random.nextInt(instance.now.length)] ^ random.nextInt(2));
    }
    return wishes;
  }

  private List<Integer> move() {
    List<Protocol.Action> actions = instance.protocol.actions();
    Protocol.Action action = actions.get(random.nextInt(actions.size()));
    List<Integer> wishes = new ArrayList<>();
    for (Term input :
        action.parameters().isEmpty() ? instance.protocol.model().inputs() : action.parameters()) {
      int[] values = instance.grounder.ground(input);
      wishes.add(
          values.length == 1
              ? values[0] ^ random.nextInt(2)
              : values[random.nextInt(values.length)]);
    }
    Collections.shuffle(wishes, random);
    wishes.add(0, instance.at(action.formula(), 0));
    return wishes;
  }
}
