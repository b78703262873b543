package dev.invstream.engine.absint;

import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Figure 3 of the paper: the initial states' over-approximation.
 *
 * <pre>
 * while there is a state v satisfying I[x] ∧ ¬γ(I_A)[x] do
 *   I_A := I_A ⊔ α(v)
 * </pre>
 */
final class InitialStates {
  private final Terms terms;
  private final Partition a;
  private final StateSearch init;
  private final Join join;
  private boolean nearOnly = true;
  private boolean covered;

  InitialStates(Terms terms, Partition a, StateSearch init, Join join) {
    this.terms = terms;
    this.a = a;
    this.init = init;
    this.join = join;
  }

  /** Whether the element holds all initial states. It stops early when {@code pause} holds. */
  boolean cover(BooleanSupplier pause) throws StateSearch.Inconclusive {
    while (!covered && !pause.getAsBoolean()) {
      Term near = nearOnly ? a.neighbourhood(a.entry, a.entry.cells) : terms.bool(true);
      List<Term> f = List.of(near, terms.not(a.gamma(a.entry.cells)));
      Optional<State> v = init.find(f);
      if (v.isPresent()) {
        join.add(a.entry, v.get(), init, f);
      } else {
        covered = near.isTrue();
        nearOnly = false;
      }
    }
    return covered;
  }
}
