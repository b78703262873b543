package dev.invstream.engine.signals;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The codes that a word takes, as a state machine's register does: a few values, or one bit at a
 * time.
 */
final class Encoding extends Family {
  private final Terms terms;
  private final Signal word;
  private final Set<Long> values = new TreeSet<>();
  private boolean few = true;
  private boolean oneHot = true;

  Encoding(Terms terms, Signal word) {
    this.terms = terms;
    this.word = word;
  }

  @Override
  boolean weaken(States states) {
    int before = values.size();
    for (long left = states.lanes(); left != 0 && (few || oneHot); ) {
      long value = states.value(word, left);
      left &= ~states.whereEqual(word, value);
      if (values.add(value)) {
        few = values.size() <= Tuning.USED.values();
        oneHot &= Long.bitCount(value) <= 1;
      }
    }
    return values.size() > before;
  }

  @Override
  List<Term> write() {
    List<Term> formulas = new ArrayList<>();
    Term zero = word.constant(terms, 0);
    if (oneHot && values.size() > 3) {
      Term less = terms.apply(Op.BVSUB, word.term(), word.constant(terms, 1));
      formulas.add(terms.eq(terms.apply(Op.BVAND, word.term(), less), zero));
    }
    if (few && Collections.max(values) - Collections.min(values) != values.size() - 1) {
      formulas.add(
          terms.or(
              values.stream()
                  .map(value -> terms.eq(word.term(), word.constant(terms, value)))
                  .toList()));
    }
    return formulas;
  }
}
