package dev.invstream.engine.absint;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Element;
import dev.invstream.domain.Space;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** An element's conjuncts as formulas for the stream, the simplest first. */
final class Candidates {
  private record Candidate(List<Constraint.Literal> guard, Constraint body) {
    int rank() {
      int size =
          body instanceof Constraint.Compare compare
              ? 2 * compare.comparison().form().coefficients().size()
                  - (compare.isEquation() ? 1 : 0)
              : body instanceof Constraint.Literal literal && !literal.dimension().isVar()
                  ? 5
                  : body instanceof Constraint.Divides divides
                      ? 2 * divides.form().coefficients().size()
                      : 0;
      return 1000 * guard.size() + size;
    }
  }

  private Candidates() {}

  /** Each conjunct with its guard and without, and each equation also as its two halves. */
  static List<Term> of(List<Element> parts, Space space) {
    Set<Candidate> found = new LinkedHashSet<>();
    parts.forEach(part -> collect(part.constraints(), List.of(), found));
    Terms terms = space.terms();
    return found.stream()
        .sorted(Comparator.comparingInt(Candidate::rank))
        .map(
            candidate ->
                terms.implies(
                    space.conjunction(candidate.guard()), space.formula(candidate.body())))
        .toList();
  }

  private static void collect(
      List<Constraint> constraints, List<Constraint.Literal> guard, Set<Candidate> found) {
    for (Constraint constraint : constraints) {
      if (constraint instanceof Constraint.Guarded cell) {
        collect(cell.body(), Stream.concat(guard.stream(), cell.guard().stream()).toList(), found);
        continue;
      }
      List<Constraint> forms = new ArrayList<>(List.of(constraint));
      if (constraint instanceof Constraint.Compare compare && compare.isEquation()) {
        compare.comparison().halves().forEach(half -> forms.add(new Constraint.Compare(half)));
      }
      for (Constraint form : forms) {
        found.add(new Candidate(List.of(), form));
        found.add(new Candidate(guard, form));
      }
    }
  }
}
