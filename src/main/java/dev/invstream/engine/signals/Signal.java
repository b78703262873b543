package dev.invstream.engine.signals;

import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;

/**
 * A term over the state whose value is watched: a state variable, or an atom of the model.
 *
 * @param first the node of its lowest bit in {@link States}
 */
record Signal(Term term, int first, int width) {
  boolean isBoolean() {
    return term.sort().isBool();
  }

  /** The formula that one of its bits is set. */
  Term bit(Terms terms, int index) {
    return isBoolean()
        ? term
        : terms.eq(terms.extract(index, index, term), terms.word(BigInteger.ONE, 1));
  }

  /** A literal of its sort, from the low bits of the value. */
  Term constant(Terms terms, long value) {
    return terms.word(BigInteger.valueOf(value), width);
  }
}
