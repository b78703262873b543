package dev.invstream.pass.program;

import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A move between two locations. Its terms are over the current data and the edge's locals: inputs,
 * and next values that nothing defines.
 *
 * @param updates the next value of each data variable
 * @param path the steps of the original system that it stands for
 */
record Edge(List<Term> from, List<Term> to, Term guard, Map<Term, Term> updates, List<Step> path) {
  /** The original relation between two locations, and the second of them. */
  record Step(Term relation, List<Term> to) {}

  /** This edge and then another, which must have no locals. */
  Edge then(Terms terms, Edge second) {
    Substitution after = new Substitution(terms, updates);
    Map<Term, Term> composed = new LinkedHashMap<>();
    second.updates.forEach((variable, value) -> composed.put(variable, after.apply(value)));
    return new Edge(
        from,
        second.to,
        terms.and(guard, after.apply(second.guard)),
        composed,
        Stream.concat(path.stream(), second.path.stream()).toList());
  }

  /** All that the guard and the updates read. */
  Set<Term> reads() {
    List<Term> roots = new ArrayList<>(updates.values());
    roots.add(guard);
    return Walk.variables(roots);
  }
}
