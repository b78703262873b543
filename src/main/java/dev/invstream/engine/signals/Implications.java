package dev.invstream.engine.signals;

import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Implications between bits. Only those that follow from no others are listed, and none for a bit
 * that is constant or equals an earlier one, which {@link Equivalences} states.
 */
final class Implications extends Family {
  private final Terms terms;
  private final List<Signal> bits;

  /** For each literal that has been true, the literals that were true whenever it was. */
  private final BitSet[] implied;

  private final BitSet seen = new BitSet();
  private final Map<Integer, Term> written = new HashMap<>();

  Implications(Terms terms, List<Signal> bits) {
    this.terms = terms;
    this.bits = bits;
    implied = new BitSet[2 * bits.size()];
    for (int literal = 0; literal < implied.length; literal++) {
      implied[literal] = new BitSet();
      implied[literal].set(0, implied.length);
    }
  }

  @Override
  boolean weaken(States states) {
    boolean changed = false;
    long[] lanes = new long[implied.length];
    Arrays.setAll(
        lanes, literal -> states.where(2 * bits.get(literal >> 1).first() + (literal & 1)));
    BitSet sometimesFalse = new BitSet();
    IntStream.range(0, lanes.length).filter(b -> lanes[b ^ 1] != 0).forEach(sometimesFalse::set);
    BitSet doubtful = new BitSet();
    for (int a = 0; a < implied.length; a++) {
      if (lanes[a] != 0) {
        seen.set(a);
        doubtful.or(implied[a]);
        doubtful.and(sometimesFalse);
        for (int b = doubtful.nextSetBit(0); b >= 0; b = doubtful.nextSetBit(b + 1)) {
          if ((lanes[a] & ~lanes[b]) != 0) {
            implied[a].clear(b);
            changed = true;
          }
        }
        doubtful.clear();
      }
    }
    return changed;
  }

  @Override
  List<Term> write() {
    List<Term> formulas = new ArrayList<>();
    BitSet leaders = new BitSet();
    seen.stream().filter(this::leads).forEach(leaders::set);
    BitSet[] weaker = new BitSet[implied.length];
    for (int a : leaders.stream().toArray()) {
      weaker[a] = (BitSet) implied[a].clone();
      weaker[a].and(leaders);
      weaker[a].clear(a);
    }
    for (int a : leaders.stream().toArray()) {
      BitSet direct = (BitSet) weaker[a].clone();
      for (int b = direct.nextSetBit(0); b >= 0; b = direct.nextSetBit(b + 1)) {
        direct.andNot(weaker[b]);
      }
      // The other half are the contrapositives.
      for (int b = direct.nextSetBit(a); b >= 0; b = direct.nextSetBit(b + 1)) {
        formulas.add(written.computeIfAbsent(a * implied.length + b, this::formula));
      }
    }
    return formulas;
  }

  private boolean leads(int a) {
    for (int b = implied[a].nextSetBit(0); b < a; b = implied[a].nextSetBit(b + 1)) {
      if (implied[b].get(a) && seen.get(b)) {
        return false;
      }
    }
    return seen.get(a ^ 1);
  }

  private Term formula(int pair) {
    int a = pair / implied.length;
    int b = pair % implied.length;
    return (a & 1) == 0
        ? terms.implies(term(a), term(b))
        : (b & 1) == 0 ? terms.or(term(a ^ 1), term(b)) : terms.implies(term(b ^ 1), term(a ^ 1));
  }

  private Term term(int literal) {
    Term bit = bits.get(literal >> 1).term();
    return (literal & 1) == 0 ? bit : terms.not(bit);
  }
}
