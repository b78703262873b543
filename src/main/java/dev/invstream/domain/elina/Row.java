package dev.invstream.domain.elina;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A constraint as ELINA has it: the constant plus the sum over the dimensions is zero, or at least
 * zero.
 */
final class Row {
  final boolean equation;
  final long constant;
  final int[] dimensions;
  final long[] coefficients;

  Row(boolean equation, long constant, int[] dimensions, long[] coefficients) {
    this.equation = equation;
    this.constant = constant;
    this.dimensions = dimensions;
    this.coefficients = coefficients;
  }

  /** The equations of a point. */
  static List<Row> of(long[] point) {
    List<Row> rows = new ArrayList<>(point.length);
    for (int d = 0; d < point.length; d++) {
      rows.add(new Row(true, -point[d], new int[] {d}, new long[] {1}));
    }
    return rows;
  }

  /** Throws ArithmeticException rather than overflow. */
  boolean holds(long[] point) {
    long sum = constant;
    for (int i = 0; i < dimensions.length; i++) {
      sum = Math.addExact(sum, Math.multiplyExact(coefficients[i], point[dimensions[i]]));
    }
    return equation ? sum == 0 : sum >= 0;
  }

  boolean fits(int bits) {
    long all = Math.abs(constant);
    for (long coefficient : coefficients) {
      all |= Math.abs(coefficient);
    }
    return all >> bits == 0;
  }

  Comparison comparison(List<Term> terms) {
    SortedMap<Term, Rational> sum = new TreeMap<>();
    for (int i = 0; i < dimensions.length; i++) {
      sum.put(terms.get(dimensions[i]), Rational.of(-coefficients[i]));
    }
    return new Comparison(
        new Linear(sum, Rational.of(-constant)),
        equation ? Comparison.Relation.EQ : Comparison.Relation.LE);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Row that
        && equation == that.equation
        && constant == that.constant
        && Arrays.equals(dimensions, that.dimensions)
        && Arrays.equals(coefficients, that.coefficients);
  }

  @Override
  public int hashCode() {
    int hash = Long.hashCode(constant);
    for (int i = 0; i < dimensions.length; i++) {
      hash = hash * 8191 + 4 * dimensions[i] + Long.hashCode(coefficients[i]);
    }
    return hash;
  }
}
