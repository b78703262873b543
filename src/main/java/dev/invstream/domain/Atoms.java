package dev.invstream.domain;

import dev.invstream.term.Term;
import java.util.List;

/** Which of some predicates are always true, and which always false. */
public record Atoms(List<Term> predicates) implements Domain {
  @Override
  public Element of(Point point) {
    return new Surviving(
        predicates.stream()
            .<Constraint>map(atom -> new Constraint.Literal(atom, point.isTrue(atom)))
            .toList());
  }
}
