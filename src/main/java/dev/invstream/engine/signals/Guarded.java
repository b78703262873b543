package dev.invstream.engine.signals;

import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Families that see only the states in which some literals hold. Until there is one, it claims that
 * there is none.
 */
final class Guarded extends Family {
  private final Terms terms;
  private final Term guard;
  private final int[] literals;
  private final Supplier<List<Family>> factory;
  private final Map<Term, Term> written = new HashMap<>();
  private @Nullable List<Family> families;

  /** The guard is that each of these Boolean signals has its value. */
  Guarded(Terms terms, Map<Signal, Boolean> values, Supplier<List<Family>> factory) {
    this.terms = terms;
    this.factory = factory;
    guard =
        terms.and(
            values.entrySet().stream()
                .map(
                    each ->
                        each.getValue() ? each.getKey().term() : terms.not(each.getKey().term()))
                .toList());
    literals =
        values.entrySet().stream()
            .mapToInt(each -> 2 * each.getKey().first() + (each.getValue() ? 0 : 1))
            .toArray();
  }

  Term guard() {
    return guard;
  }

  /** The lanes in which the guard holds. */
  long lanes(States states) {
    long lanes = states.lanes();
    for (int literal : literals) {
      lanes &= states.where(literal);
    }
    return lanes;
  }

  @Override
  boolean weaken(States states) {
    States inside = states.in(lanes(states));
    if (inside.lanes() == 0) {
      return false;
    }
    boolean changed = families == null;
    families = families == null ? factory.get() : families;
    for (Family family : families) {
      changed |= family.observe(inside);
    }
    return changed;
  }

  @Override
  List<Term> write() {
    if (families == null) {
      return List.of(terms.not(guard));
    }
    List<Term> formulas = new ArrayList<>();
    for (Family family : families) {
      for (Term formula : family.formulas()) {
        formulas.add(written.computeIfAbsent(formula, body -> terms.implies(guard, body)));
      }
    }
    return formulas;
  }
}
