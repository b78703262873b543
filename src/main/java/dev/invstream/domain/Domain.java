package dev.invstream.domain;

import java.util.List;

/** A kind of element over fixed dimensions. */
@FunctionalInterface
public interface Domain {
  /** The least element that holds the point. */
  Element of(Point point);

  /**
   * An element to start from, given reachable points, of which there is at least one. It is their
   * join, but a domain may leave out those that would do it more harm than good.
   */
  default Element hull(List<Point> points) {
    Element hull = of(points.get(0));
    for (Point point : points) {
      hull = hull.holds(point) ? hull : hull.join(point);
    }
    return hull;
  }

  /** Whether a hull gains from every point, and not mainly from the outermost ones. */
  default boolean needsAllPoints() {
    return false;
  }

  /** The element that holds nothing. */
  default Element bottom() {
    return new Element() {
      @Override
      public Element join(Point point) {
        return of(point);
      }

      @Override
      public List<Constraint> constraints() {
        return List.of(new Constraint.AnyOf(List.of()));
      }
    };
  }
}
