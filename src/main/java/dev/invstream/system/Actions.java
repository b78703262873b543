package dev.invstream.system;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A relation as a choice of actions: it holds when the frame and one of the choices do.
 *
 * @param choices at least one
 */
public record Actions(Term frame, List<Term> choices) {
  /** Splits on the named actions, or else on the widest disjunction at the top of the relation. */
  public static Actions of(TransitionSystem system) {
    Terms terms = system.terms();
    List<Term> named = List.copyOf(system.actions().keySet());
    List<Term> conjuncts = new ArrayList<>(Walk.conjuncts(system.trans()));
    if (!named.isEmpty() && conjuncts.containsAll(Walk.conjuncts(terms.or(named)))) {
      conjuncts.removeAll(Walk.conjuncts(terms.or(named)));
      return new Actions(terms.and(conjuncts), named);
    }
    Optional<Term> widest =
        conjuncts.stream()
            .filter(part -> part.op() == Op.OR)
            .max(Comparator.comparingInt(part -> Walk.disjuncts(part).size()));
    widest.ifPresent(conjuncts::remove);
    return widest.isPresent()
        ? new Actions(terms.and(conjuncts), Walk.disjuncts(widest.get()))
        : new Actions(terms.bool(true), List.of(system.trans()));
  }
}
