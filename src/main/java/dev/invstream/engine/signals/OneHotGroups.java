package dev.invstream.engine.signals;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Groups of flags of which exactly one is set. They are chosen once, from the samples. */
final class OneHotGroups extends Family {
  private final Terms terms;
  private final List<Signal> flags;
  private final List<States> samples = new ArrayList<>();
  private boolean chosen;

  OneHotGroups(Terms terms, List<Signal> flags) {
    this.terms = terms;
    this.flags = flags;
  }

  @Override
  boolean weaken(States states) {
    if (!chosen) {
      samples.add(states);
    }
    return false;
  }

  @Override
  List<Term> write() {
    chosen = true;
    List<Term> formulas = new ArrayList<>();
    Map<Signal, BitSet> free = new LinkedHashMap<>();
    for (Signal flag : flags) {
      free.put(
          flag,
          BitSet.valueOf(
              samples.stream().mapToLong(states -> states.where(2 * flag.first())).toArray()));
    }
    free.values().removeIf(BitSet::isEmpty);
    int states = samples.stream().mapToInt(sample -> Long.bitCount(sample.lanes())).sum();
    while (!free.isEmpty()) {
      List<Signal> group = cover(free, states);
      // Two flags are merely opposite.
      if (group.size() > 2) {
        formulas.add(exactlyOne(group));
        group.forEach(free::remove);
      } else {
        free.remove(free.keySet().iterator().next());
      }
    }
    return formulas;
  }

  /** The first flag with each later one that fits, if together they are set in all the states. */
  private static List<Signal> cover(Map<Signal, BitSet> free, int states) {
    List<Signal> group = new ArrayList<>();
    BitSet covered = new BitSet();
    free.forEach(
        (flag, set) -> {
          if (!set.intersects(covered)) {
            covered.or(set);
            group.add(flag);
          }
        });
    return covered.cardinality() == states ? group : List.of();
  }

  private Term exactlyOne(List<Signal> group) {
    int width = BigInteger.valueOf(group.size()).bitLength();
    Term one = terms.word(BigInteger.ONE, width);
    Term zero = terms.word(BigInteger.ZERO, width);
    return terms.eq(
        group.stream()
            .map(flag -> terms.ite(flag.term(), one, zero))
            .reduce((sum, next) -> terms.apply(Op.BVADD, sum, next))
            .orElseThrow(),
        one);
  }
}
