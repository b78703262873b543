package dev.invstream.domain;

import java.util.List;

/** A kind of element over fixed dimensions. */
@FunctionalInterface
public interface Domain {
  /** The least element that holds the point. */
  Element of(Point point);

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
