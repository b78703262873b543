package dev.invstream.summary;

import dev.invstream.domain.Space;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The subject has one of these values, which are in the subject's normal form. */
record Literal(Subject subject, Values values) implements Comparable<Literal> {
  Literal negate() {
    return new Literal(subject, values.complement());
  }

  boolean isPoint() {
    return subject.isBoolean() ? !values.cuts().isEmpty() : subject.point(values) != null;
  }

  Term toTerm(Terms terms) {
    if (values.cuts().isEmpty()) {
      return terms.bool(values.isAll());
    } else if (subject.isBoolean()) {
      return values.fromBelow() ? terms.not(subject.first) : subject.first;
    } else if (!isPoint() && negate().isPoint()) {
      return terms.not(negate().toTerm(terms));
    }
    return terms.or(values.intervals().stream().map(interval -> toTerm(terms, interval)).toList());
  }

  private Term toTerm(Terms terms, Values.Interval interval) {
    Space space = new Space(terms, subject.signed);
    Rational point = subject.point(interval);
    if (point != null) {
      return space.formula(new Comparison(minus(point), Comparison.Relation.EQ));
    }
    List<Term> sides = new ArrayList<>(2);
    Rational low = subject.low(interval);
    Rational high = subject.high(interval);
    if (low != null) {
      sides.add(
          space.formula(new Comparison(minus(low).negate(), relation(strictBelow(interval)))));
    }
    if (high != null) {
      sides.add(space.formula(new Comparison(minus(high), relation(strictAbove(interval)))));
    }
    return terms.and(sides);
  }

  boolean strictBelow(Values.Interval interval) {
    Values.Cut cut = interval.low();
    return cut != null && cut.after();
  }

  boolean strictAbove(Values.Interval interval) {
    Values.Cut cut = interval.high();
    return cut != null && !cut.after() && !subject.discrete;
  }

  private Linear minus(Rational bound) {
    return subject.form.withConstant(bound.negate());
  }

  private static Comparison.Relation relation(boolean strict) {
    return strict ? Comparison.Relation.LT : Comparison.Relation.LE;
  }

  /** By subject, and then lower values first. */
  @Override
  public int compareTo(Literal other) {
    int order = subject.compareTo(other.subject);
    order = order != 0 ? order : Boolean.compare(other.values.fromBelow(), values.fromBelow());
    return order != 0 ? order : compare(values.cuts(), other.values.cuts());
  }

  /** The lexicographic order. */
  static <T extends Comparable<T>> int compare(List<T> left, List<T> right) {
    for (int i = 0; i < left.size() && i < right.size(); i++) {
      int order = left.get(i).compareTo(right.get(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(left.size(), right.size());
  }

  // Written out because the generated methods are slow until compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Literal that
        && subject.equals(that.subject)
        && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return subject.hashCode() * 0x9E3779B1 + values.hashCode();
  }
}
