package dev.invstream.engine.signals;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Element;
import dev.invstream.domain.Space;
import dev.invstream.domain.congruence.AffineWords;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Sums of words that are constant modulo a power of two, as a queue's pointers and its count are.
 * Long coefficients come from too few samples and make hard queries, so such sums are not listed.
 */
final class ModularRelations extends Family {
  private final Space space;
  private final Map<Term, Signal> words = new LinkedHashMap<>();
  private Element element;

  ModularRelations(Terms terms, List<Signal> pack) {
    space = new Space(terms, false);
    pack.forEach(word -> words.put(word.term(), word));
    element = new AffineWords(List.copyOf(words.keySet())).bottom();
  }

  /**
   * A join is dear, so it takes only the first lane and the last. The solver finds what it misses.
   */
  @Override
  boolean weaken(States states) {
    Element before = element;
    for (long lane :
        List.of(Long.lowestOneBit(states.lanes()), Long.highestOneBit(states.lanes()))) {
      element =
          element.join(
              word -> Rational.of(states.value(Objects.requireNonNull(words.get(word)), lane)));
    }
    return element != before;
  }

  @Override
  List<Term> write() {
    return element.constraints().stream()
        .filter(constraint -> constraint instanceof Constraint.Divides sum && isSimple(sum.form()))
        .map(space::formula)
        .toList();
  }

  private static boolean isSimple(Linear sum) {
    return sum.coefficients().size() > 1
        && sum.coefficients().values().stream()
            .allMatch(
                coefficient ->
                    coefficient.numerator().abs().bitLength() <= Tuning.USED.coefficientBits());
  }
}
