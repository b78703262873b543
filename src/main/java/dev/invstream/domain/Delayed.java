package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Delays the widening of a relational domain. Points near the first one are joined exactly, and the
 * element asks for those first. Their hull has the true relations among its faces, with small
 * coefficients, beside faces that only mark the edge of the neighbourhood; the far points that come
 * later break just the latter.
 */
public record Delayed(Domain base, List<Term> dimensions, int radius) implements Domain {

  /** Takes the points near the smallest one, and the next smallest where steps are too long. */
  @Override
  public Element hull(List<Point> points) {
    List<Point> sorted = points.stream().sorted(Comparator.comparing(this::size)).toList();
    Waiting hull = around(sorted.get(0));
    for (int i = 1; i < sorted.size() && hull.isWaiting(); i++) {
      Point point = sorted.get(i);
      boolean near = i < Tuning.DEFAULT.leastPoints() || Constraint.allHold(hull.box, point);
      if (near && !hull.holds(point)) {
        hull = hull.join(point);
      }
    }
    return hull;
  }

  private Rational size(Point point) {
    return dimensions.stream()
        .map(axis -> point.get(axis).abs())
        .reduce(Rational.ZERO, Rational::add);
  }

  @Override
  public Element of(Point point) {
    return around(point);
  }

  private Waiting around(Point point) {
    List<Constraint> box = new ArrayList<>();
    for (Term dimension : dimensions) {
      Linear offset = Linear.summand(dimension).withConstant(point.get(dimension).negate());
      for (Linear side : List.of(offset, offset.negate())) {
        box.add(
            new Constraint.Compare(
                new Comparison(
                    side.minus(Linear.of(Rational.of(radius))), Comparison.Relation.LE)));
      }
    }
    return new Waiting(base.of(point), box, Tuning.DEFAULT.nearJoins());
  }

  private record Waiting(Element inner, List<Constraint> box, int joinsLeft) implements Element {
    @Override
    public Waiting join(Point point) {
      return new Waiting(inner.join(point), box, joinsLeft);
    }

    @Override
    public Element widen(Point point) {
      boolean near = isWaiting() && Constraint.allHold(box, point);
      return new Waiting(
          near ? inner.join(point) : inner.widen(point), box, near ? joinsLeft - 1 : joinsLeft);
    }

    private boolean isWaiting() {
      return joinsLeft > 0 && inner.constraints().size() <= Tuning.DEFAULT.faces();
    }

    @Override
    public List<Constraint> constraints() {
      return inner.constraints();
    }

    @Override
    public List<Constraint> neighbourhood() {
      return isWaiting() ? box : List.of();
    }
  }
}
