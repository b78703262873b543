package dev.invstream.engine.signals;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The least and the greatest value of a word. The first guess is what the samples show. A bound
 * that fails moves on to the next constant that the model compares the word with, or a neighbour of
 * it.
 */
final class Range extends Family {
  private final Terms terms;
  private final Signal word;
  private final boolean signed;
  private final long mask;
  private final Bound lower;
  private final Bound upper;

  /** One side, as an upper bound on the word with some bits flipped, read without a sign. */
  private final class Bound {
    final long flip;
    final NavigableSet<Long> thresholds = new TreeSet<>(Long::compareUnsigned);
    boolean stated;
    long limit;

    Bound(long flip, List<Long> constants) {
      this.flip = flip;
      constants.forEach(constant -> thresholds.add((constant ^ flip) & mask));
      thresholds.add(mask);
    }

    boolean weaken(States states) {
      long greatest = states.lanes();
      for (int i = word.width() - 1; i >= 0 && limit != mask; i--) {
        long set = greatest & states.where(2 * (word.first() + i) + (int) (flip >>> i & 1));
        greatest = set == 0 ? greatest : set;
      }
      long value = limit == mask ? mask : states.value(word, greatest) ^ flip;
      boolean exceeded = Long.compareUnsigned(value, limit) > 0;
      if (exceeded) {
        limit = stated ? thresholds.tailSet(value).first() : value;
      }
      return exceeded;
    }

    Optional<Term> state() {
      stated = true;
      return limit == mask ? Optional.empty() : Optional.of(word.constant(terms, limit ^ flip));
    }
  }

  Range(Terms terms, Signal word, Vocabulary vocabulary) {
    this.terms = terms;
    this.word = word;
    signed = vocabulary.isSigned();
    mask = -1L >>> (Long.SIZE - word.width());
    List<Long> constants =
        Stream.concat(
                Stream.of(0L),
                vocabulary.constants(word).stream()
                    .map(constant -> constant.unsigned().longValue()))
            .flatMap(value -> Stream.of(value - 1, value, value + 1))
            .distinct()
            .limit(Tuning.USED.thresholds())
            .toList();
    long sign = signed ? 1L << (word.width() - 1) : 0;
    lower = new Bound(sign ^ mask, constants);
    upper = new Bound(sign, constants);
  }

  @Override
  boolean weaken(States states) {
    boolean changed = lower.weaken(states);
    return upper.weaken(states) || changed;
  }

  @Override
  List<Term> write() {
    Op order = signed ? Op.BVSLE : Op.BVULE;
    Optional<Term> least = lower.state();
    Optional<Term> greatest = upper.state();
    return Stream.of(
            least
                .filter(bound -> least.equals(greatest))
                .map(bound -> terms.eq(word.term(), bound)),
            least.map(bound -> terms.apply(order, bound, word.term())),
            greatest.map(bound -> terms.apply(order, word.term(), bound)))
        .flatMap(Optional::stream)
        .toList();
  }
}
