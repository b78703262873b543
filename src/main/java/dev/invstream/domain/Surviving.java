package dev.invstream.domain;

import java.util.List;

/** The constraints of a fixed list that every point so far satisfies. */
record Surviving(List<Constraint> constraints) implements Element {
  @Override
  public Element join(Point point) {
    return new Surviving(
        constraints.stream().filter(constraint -> constraint.holds(point)).toList());
  }
}
