package dev.invstream.domain;

import java.util.List;

/** An immutable set of points. */
public interface Element {
  /** The least element of the domain that holds this one and the point. */
  Element join(Point point);

  /** An element that holds this one and the point, such that every chain of these calls ends. */
  default Element widen(Point point) {
    return join(point);
  }

  /** The set as a conjunction. */
  List<Constraint> constraints();

  /** Where further points teach the element most. The caller should offer those first. */
  default List<Constraint> neighbourhood() {
    return List.of();
  }

  default boolean holds(Point point) {
    return Constraint.allHold(constraints(), point);
  }
}
