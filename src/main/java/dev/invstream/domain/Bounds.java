package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An upper bound for each of a fixed list of linear forms: intervals, or octagons. As only points
 * are joined, each bound is tight without any closure. Each bound is widened on its own: two free
 * moves, then thresholds, then infinity.
 */
public final class Bounds implements Relational {

  private final List<Linear> forms = new ArrayList<>();

  /** For a form of two dimensions, the places of its summands' own forms. */
  private final List<int[]> summands = new ArrayList<>();

  private final Thresholds thresholds;

  private record Bound(Thresholds.Limit limit, int moves, Constraint constraint) {}

  private Bounds(List<Term> dimensions, Thresholds thresholds) {
    this.thresholds = thresholds;
    for (Term dimension : dimensions) {
      forms.addAll(List.of(Linear.summand(dimension).negate(), Linear.summand(dimension)));
    }
    forms.forEach(form -> summands.add(new int[0]));
  }

  public static Bounds intervals(List<Term> dimensions, Thresholds thresholds) {
    return new Bounds(dimensions, thresholds);
  }

  public static Bounds octagons(List<Term> dimensions, Thresholds thresholds) {
    Bounds domain = new Bounds(dimensions, thresholds);
    for (int i = 0; i < 2 * dimensions.size(); i++) {
      for (int j = 0; j < (i & ~1); j++) {
        domain.forms.add(domain.forms.get(i).plus(Rational.ONE, domain.forms.get(j)));
        domain.summands.add(new int[] {i, j});
      }
    }
    return domain;
  }

  /** Bounds on both sides of the sums that the atoms compare with a constant. */
  public static Bounds templates(List<Term> atoms, Thresholds thresholds) {
    return sums(
        atoms.stream()
            .flatMap(atom -> Comparison.of(atom).stream())
            .map(Comparison::form)
            .filter(form -> form.coefficients().size() > 1)
            .filter(form -> form.coefficients().keySet().stream().allMatch(Term::isVar))
            .toList(),
        thresholds);
  }

  /** Bounds on both sides of the sums, whose coefficients are coprime integers. */
  public static Bounds sums(List<Linear> sums, Thresholds thresholds) {
    Bounds domain = new Bounds(List.of(), thresholds);
    sums.stream()
        .map(form -> form.withConstant(Rational.ZERO))
        .flatMap(form -> Stream.of(form, form.negate()))
        .distinct()
        .forEach(domain.forms::add);
    domain.forms.forEach(form -> domain.summands.add(new int[0]));
    return domain;
  }

  @Override
  public Element of(Point point) {
    return hull(List.of(point));
  }

  /**
   * Many points stand for a free move. Where they have many values and few share the greatest,
   * there is no small bound to be found, and they stand for the jumps to nearby constants too.
   */
  @Override
  public Element hull(List<Point> points) {
    @Nullable Bound[] bounds = new Bound[forms.size()];
    for (int i = 0; i < bounds.length; i++) {
      Map<Rational, Integer> counts = new HashMap<>();
      for (Point point : points) {
        counts.merge(forms.get(i).evaluate(point::get), 1, Integer::sum);
      }
      Rational greatest = Collections.max(counts.keySet());
      boolean spread =
          counts.size() > Tuning.DEFAULT.fewValues()
              && counts.getOrDefault(greatest, 0) <= Tuning.DEFAULT.freeMoves();
      int moves =
          spread
              ? Tuning.DEFAULT.freeMoves() + Tuning.DEFAULT.generalJumps()
              : points.size() > Tuning.DEFAULT.freeMoves() ? 1 : 0;
      bounds[i] = bound(i, new Thresholds.Limit(greatest, false), moves);
    }
    return new Box(bounds);
  }

  @Override
  public Element from(List<Comparison> constraints) {
    @Nullable Bound[] bounds = new Bound[forms.size()];
    for (Comparison constraint : constraints) {
      for (Comparison half : constraint.halves()) {
        int index = forms.indexOf(half.form().withConstant(Rational.ZERO));
        if (index >= 0) {
          bounds[index] =
              bound(
                  index,
                  new Thresholds.Limit(half.form().constant().negate(), false),
                  Tuning.DEFAULT.freeMoves());
        }
      }
    }
    return new Box(bounds);
  }

  private @Nullable Bound bound(int index, Thresholds.@Nullable Limit limit, int moves) {
    return limit == null
        ? null
        : new Bound(
            limit,
            moves,
            new Constraint.Compare(
                new Comparison(
                    forms.get(index).withConstant(limit.value().negate()),
                    limit.strict() ? Comparison.Relation.LT : Comparison.Relation.LE)));
  }

  private final class Box implements Element {
    private final @Nullable Bound[] bounds;
    private final List<Constraint> constraints = new ArrayList<>();

    Box(@Nullable Bound[] bounds) {
      this.bounds = bounds;
      for (int i = 0; i < bounds.length; i++) {
        Bound bound = bounds[i];
        if (bound != null && !followsFromIntervals(bound, summands.get(i))) {
          constraints.add(bound.constraint());
        }
      }
    }

    private boolean followsFromIntervals(Bound bound, int[] parts) {
      Bound a = parts.length == 0 ? null : bounds[parts[0]];
      Bound b = parts.length == 0 ? null : bounds[parts[1]];
      return a != null
          && b != null
          && bound.limit().admits(a.limit().value().add(b.limit().value()));
    }

    @Override
    public Element join(Point point) {
      return raise(point, false);
    }

    @Override
    public Element widen(Point point) {
      return raise(point, true);
    }

    private Element raise(Point point, boolean widening) {
      @Nullable Bound[] raised = bounds.clone();
      for (int i = 0; i < raised.length; i++) {
        Bound old = raised[i];
        Rational value = old == null ? Rational.ZERO : forms.get(i).evaluate(point::get);
        if (old != null && !old.limit().admits(value)) {
          boolean free = !widening || old.moves() < Tuning.DEFAULT.freeMoves();
          raised[i] =
              bound(
                  i,
                  free
                      ? new Thresholds.Limit(value, false)
                      : thresholds.above(
                          forms.get(i), value, old.moves() - Tuning.DEFAULT.freeMoves()),
                  old.moves() + (widening ? 1 : 0));
        }
      }
      return new Box(raised);
    }

    @Override
    public List<Constraint> constraints() {
      return constraints;
    }
  }
}
