package dev.invstream.domain;

import dev.invstream.term.Term;
import java.util.List;

/** Who implements octagons and polyhedra. */
public interface Library {
  /** Our own, in exact arithmetic. */
  Library BUILTIN =
      new Library() {
        @Override
        public Domain octagons(List<Term> dimensions, Thresholds thresholds) {
          return Bounds.octagons(dimensions, thresholds);
        }

        @Override
        public Domain polyhedra(List<Term> dimensions) {
          return new Polyhedra(dimensions);
        }
      };

  Domain octagons(List<Term> dimensions, Thresholds thresholds);

  /** Its widening is immediate, so it wants a {@link Delayed} around it. */
  Domain polyhedra(List<Term> dimensions);
}
