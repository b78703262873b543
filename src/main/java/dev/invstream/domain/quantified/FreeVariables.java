package dev.invstream.domain.quantified;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The bound variables that occur in a term outside their binders. It remembers its answers. */
public final class FreeVariables {
  private final Map<Term, List<Term>> memo = new HashMap<>();

  /** In the order in which they first occur. */
  public List<Term> of(Term root) {
    return Walk.fold(
        root,
        memo,
        (term, below) -> {
          Set<Term> free = new LinkedHashSet<>(term.op() == Op.BOUND ? List.of(term) : List.of());
          below.forEach(free::addAll);
          if (term.op().isBinder()) {
            term.args().subList(0, below.size() - 1).forEach(free::remove);
          }
          return List.copyOf(free);
        });
  }
}
