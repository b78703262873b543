package dev.invstream.engine.absint;

import dev.invstream.domain.Library;
import dev.invstream.term.Term;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * What the user chose for the abstract interpreter.
 *
 * @param domains their reduced product is used; if empty, stages chosen by the model
 * @param automatic whether to partition on the model's own predicates
 * @param predicates to partition on, all at once
 */
public record Settings(
    Set<Kind> domains, boolean automatic, List<Term> predicates, Library library) {
  /** The base domains. */
  public enum Kind {
    BOOLEAN,
    EQUALITY,
    INTERVAL,
    CONGRUENCE,
    OCTAGON,
    POLYHEDRA;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
