package dev.invstream.summary;

import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where all of the guard holds, one of the cases does. Both lists are sorted, and no subject comes
 * twice.
 */
record Clause(List<Literal> guard, List<Literal> cases) {
  static final Clause FALSE = new Clause(List.of(), List.of());

  int size() {
    return guard.size() + cases.size();
  }

  /** The clause as a plain disjunction. */
  List<Literal> disjuncts() {
    if (guard.isEmpty()) {
      return cases;
    }
    List<Literal> all = new ArrayList<>(size());
    guard.forEach(literal -> all.add(literal.negate()));
    all.addAll(cases);
    return all;
  }

  Term toTerm(Terms terms) {
    return terms.or(disjuncts().stream().map(literal -> literal.toTerm(terms)).toList());
  }

  /** The clause without the literals that the ranges decide; null if they make it true. */
  @Nullable Clause given(Map<Subject, Values> ranges) {
    List<Literal> openGuard = new ArrayList<>(guard.size());
    List<Literal> openCases = new ArrayList<>(cases.size());
    for (int i = 0; i < size(); i++) {
      boolean premise = i < guard.size();
      Literal literal = premise ? guard.get(i) : cases.get(i - guard.size());
      Values range = ranges.get(literal.subject());
      Values saving = premise ? literal.values().complement() : literal.values();
      if (range != null && range.within(saving)) {
        return null;
      } else if (range == null || !range.meet(saving).isEmpty()) {
        (premise ? openGuard : openCases).add(literal);
      }
    }
    return new Clause(openGuard, openCases);
  }
}
