package dev.invstream.summary;

import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a literal speaks of: a sum with coprime coefficients of which the first is positive, or a
 * Boolean atom read as 0 or 1. A sum of words is taken over the integers, so it never wraps. Equal
 * subjects are the same object.
 */
final class Subject implements Comparable<Subject> {
  final Linear form;

  /** Whether words are read in two's complement. */
  final boolean signed;

  final Term first;
  final int size;
  final boolean discrete;
  private final int serial;
  private final @Nullable Rational least;
  private final @Nullable Rational greatest;

  Subject(Linear form, boolean signed, int serial) {
    this.form = form;
    this.signed = signed;
    this.serial = serial;
    first = form.coefficients().firstKey();
    size = form.coefficients().size();
    discrete = form.overIntegers();
    boolean finite = !first.sort().isNumeric();
    least = finite ? extreme(form, signed, false) : null;
    greatest = finite ? extreme(form, signed, true) : null;
  }

  /** The least or greatest value of a sum of words or Booleans. */
  static Rational extreme(Linear form, boolean signed, boolean greatest) {
    return form.evaluate(
        term -> {
          int width = term.sort().isBool() ? 1 : term.width();
          BigInteger limit = BigInteger.ONE.shiftLeft(signed ? width - 1 : width);
          return Rational.of(
              form.coefficient(term).signum() > 0 == greatest
                  ? limit.subtract(BigInteger.ONE)
                  : signed ? limit.negate() : BigInteger.ZERO);
        });
  }

  /** All values of a sum of words. */
  Values range() {
    return Values.atLeast(extreme(form, signed, false))
        .meet(Values.atLeast(extreme(form, signed, true).add(Rational.ONE)).complement());
  }

  boolean isBoolean() {
    return first.sort().isBool();
  }

  boolean isWord() {
    return first.sort() instanceof Sort.BitVec;
  }

  boolean isVariable() {
    return size == 1 && first.isVar();
  }

  /**
   * The one way to write the subject's values among these: over the integers each cut stands before
   * a whole number, and none lies outside the subject's range.
   */
  Values normal(Values values) {
    if (!discrete) {
      return values;
    }
    boolean fromBelow = values.fromBelow();
    List<Values.Cut> cuts = new ArrayList<>(2);
    for (Values.Cut cut : values.cuts()) {
      Rational next =
          Rational.of(cut.after() ? cut.at().floor().add(BigInteger.ONE) : cut.at().ceiling());
      if (least != null && next.compareTo(least) <= 0) {
        fromBelow = !fromBelow;
      } else if (!cuts.isEmpty() && cuts.get(cuts.size() - 1).at().equals(next)) {
        cuts.remove(cuts.size() - 1);
      } else if (greatest == null || next.compareTo(greatest) <= 0) {
        cuts.add(new Values.Cut(next, false));
      }
    }
    return new Values(fromBelow, cuts);
  }

  /** A single word's values in its other reading, given as those of {@code other}. */
  Values reread(Values values, Subject other) {
    BigInteger modulus = BigInteger.ONE.shiftLeft(first.width());
    Values inRange = normal(values).meet(range());
    return other.normal(
        inRange.join(inRange.plus(Rational.of(signed ? modulus : modulus.negate()))));
  }

  /** The interval's lower end; null if it has none short of the sort's. */
  @Nullable Rational low(Values.Interval interval) {
    Values.Cut cut = interval.low();
    return cut == null ? null : cut.at();
  }

  /** The interval's upper end, which over the integers is a member. */
  @Nullable Rational high(Values.Interval interval) {
    Values.Cut cut = interval.high();
    return cut == null ? null : discrete ? cut.at().subtract(Rational.ONE) : cut.at();
  }

  /** The interval's only member, if that is all it has. */
  @Nullable Rational point(Values.Interval interval) {
    Rational low = interval.low() == null ? least : low(interval);
    return low != null && low.equals(interval.high() == null ? greatest : high(interval))
        ? low
        : null;
  }

  @Nullable Rational point(Values values) {
    List<Values.Interval> intervals = values.intervals();
    return intervals.size() == 1 ? point(intervals.get(0)) : null;
  }

  /** Short sums first, then in the order of declaration. */
  @Override
  public int compareTo(Subject other) {
    int order = Integer.compare(size, other.size);
    order = order != 0 ? order : first.compareTo(other.first);
    return order != 0 ? order : Integer.compare(serial, other.serial);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return serial;
  }
}
