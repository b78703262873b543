package dev.invstream.engine.signals;

import dev.invstream.aig.Aig;
import dev.invstream.aig.EquivalenceClasses;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Bits that are constant, equal or opposite (van Eijk). Neighbouring bits are stated as one slice.
 */
final class Equivalences extends Family {
  private final Terms terms;
  private final List<Signal> signals;
  private final Signal[] owners;
  private final EquivalenceClasses classes;
  private final Map<Slice, Term> written = new HashMap<>();
  private boolean started;

  /** Nodes that equal the literals from {@code partner} on, or are constant if that is. */
  private record Slice(int first, int length, int partner) {}

  Equivalences(Terms terms, List<Signal> signals) {
    this.terms = terms;
    this.signals = signals;
    owners =
        new Signal
            [1
                + signals.stream()
                    .mapToInt(signal -> signal.first() + signal.width())
                    .max()
                    .orElse(0)];
    signals.forEach(
        signal -> Arrays.fill(owners, signal.first(), signal.first() + signal.width(), signal));
    classes = new EquivalenceClasses(owners.length);
  }

  @Override
  boolean weaken(States states) {
    long first = Long.lowestOneBit(states.lanes());
    for (int node = 1; node < owners.length && !started; node++) {
      if (owners[node] != null) {
        classes.guess(node, (states.where(2 * node) & first) == 0 ? Aig.FALSE : Aig.TRUE);
      }
    }
    started = true;
    return classes.split(states::where, states.lanes());
  }

  @Override
  List<Term> write() {
    List<Term> formulas = new ArrayList<>();
    for (Signal signal : signals) {
      for (int node = signal.first(); node < signal.first() + signal.width(); node++) {
        if (classes.isFollower(node)) {
          Slice slice = longestSlice(node);
          formulas.add(written.computeIfAbsent(slice, this::formula));
          node += slice.length() - 1;
        }
      }
    }
    return formulas;
  }

  private Slice longestSlice(int first) {
    int partner = classes.leader(first);
    int length = 1;
    while (owners[first].equals(owners[first + length])
        && continues(first + length, partner, length)) {
      length++;
    }
    return new Slice(first, length, partner);
  }

  private boolean continues(int node, int partner, int offset) {
    int other = (partner >> 1) + offset;
    return partner <= Aig.TRUE
        ? classes.leader(node) <= Aig.TRUE
        : owners[partner >> 1].equals(owners[other])
            && classes.leader(node) == (classes.leader(other) ^ (partner & 1));
  }

  private Term formula(Slice slice) {
    boolean constant = slice.partner() <= Aig.TRUE;
    boolean negated = (slice.partner() & 1) == 1;
    int other = slice.partner() >> 1;
    if (owners[slice.first()].isBoolean() || (!constant && owners[other].isBoolean())) {
      Term same =
          constant ? terms.not(bit(slice.first())) : terms.eq(bit(slice.first()), bit(other));
      return negated ? terms.not(same) : same;
    }
    Term own = part(slice.first(), slice.length());
    if (!constant) {
      Term partner = part(other, slice.length());
      return terms.eq(own, negated ? terms.apply(Op.BVNOT, partner) : partner);
    }
    BigInteger value = BigInteger.ZERO;
    for (int i = 0; i < slice.length(); i++) {
      value = classes.leader(slice.first() + i) == Aig.TRUE ? value.setBit(i) : value;
    }
    return terms.eq(own, terms.word(value, slice.length()));
  }

  private Term bit(int node) {
    return owners[node].bit(terms, node - owners[node].first());
  }

  private Term part(int node, int length) {
    int low = node - owners[node].first();
    return terms.extract(low + length - 1, low, owners[node].term());
  }
}
