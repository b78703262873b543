package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Affine equalities (Karr), as sparse rows. */
public record Equalities(List<Term> dimensions) implements Domain {

  @Override
  public Element of(Point point) {
    return new Rows(
        dimensions.stream()
            .map(
                dimension ->
                    row(Linear.summand(dimension).withConstant(point.get(dimension).negate())))
            .toList());
  }

  /**
   * Long coefficients are believed only if as many points again confirm them. Otherwise the points
   * that would bring them are left out.
   */
  @Override
  public Element hull(List<Point> points) {
    Rows all = (Rows) Domain.super.hull(points);
    if (!swell(List.of(), all.rows)
        || points.size() > 2 * (dimensions.size() - all.rows.size() + 1)) {
      return all;
    }
    Rows sparse = (Rows) of(points.get(0));
    for (Point point : points) {
      Rows joined = sparse.join(point);
      sparse = swell(sparse.rows, joined.rows) ? sparse : joined;
    }
    return sparse;
  }

  /** Whether a join has made the coefficients longer, and long enough to be chance. */
  public static boolean swell(List<Constraint.Compare> before, List<Constraint.Compare> after) {
    return longest(after) > Math.max(Tuning.DEFAULT.harmlessBits(), longest(before));
  }

  private static int longest(List<Constraint.Compare> equations) {
    return equations.stream()
        .mapToInt(equation -> coefficientBits(equation.comparison().form()))
        .max()
        .orElse(0);
  }

  private static Constraint.Compare row(Linear form) {
    return new Constraint.Compare(new Comparison(form, Comparison.Relation.EQ));
  }

  /** The length in bits of the longest coefficient. */
  public static int coefficientBits(Linear form) {
    int bits = 0;
    for (Rational coefficient : form.coefficients().values()) {
      bits = Math.max(bits, coefficient.numerator().abs().bitLength());
    }
    return bits;
  }

  private record Rows(List<Constraint.Compare> rows) implements Element {
    /** Gives up the sparsest broken row, after using it to mend the other broken ones. */
    @Override
    public Rows join(Point point) {
      Linear pivot =
          rows.stream()
              .filter(row -> !row.holds(point))
              .map(row -> row.comparison().form())
              .min(
                  Comparator.comparingInt((Linear form) -> form.coefficients().size())
                      .thenComparing(form -> form.evaluate(point::get).abs()))
              .orElse(null);
      if (pivot == null) {
        return this;
      }
      Rational miss = pivot.evaluate(point::get);
      List<Constraint.Compare> kept = new ArrayList<>();
      for (Constraint.Compare row : rows) {
        Linear form = row.comparison().form();
        Rational own = form.evaluate(point::get);
        if (own.signum() == 0) {
          kept.add(row);
        } else if (!form.equals(pivot)) {
          // In whole numbers, since reducing fractions would take most of the time.
          Rational ratio = own.divide(miss);
          kept.add(
              row(
                  form.times(Rational.of(ratio.denominator()))
                      .plus(Rational.of(ratio.numerator().negate()), pivot)));
        }
      }
      return new Rows(kept);
    }

    @Override
    public Element widen(Point point) {
      return new Rows(
          join(point).rows.stream()
              .filter(
                  row ->
                      coefficientBits(row.comparison().form()) <= Tuning.DEFAULT.coefficientBits())
              .toList());
    }

    @Override
    public List<Constraint> constraints() {
      return Collections.unmodifiableList(rows);
    }
  }
}
