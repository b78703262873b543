package dev.invstream.engine.absint;

import dev.invstream.engine.ProgramLocations;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Figure 1 of the paper: the automatic abstract transformer {@code g_A}, strengthened by the
 * invariants so far as in its formula (1).
 *
 * <pre>
 * F := γ(a)[x] ∧ In[x] ∧ T[x,x'] ∧ In[x'] ∧ ¬γ(a)[x']
 * if F is not satisfiable then return a
 * else let v, v' satisfy F; return a ⊔ α(v')
 * </pre>
 *
 * <p>{@code γ(a)[x]} is a disjunction of phases, and T one of edges, so F is asked for one phase
 * and one edge at a time. Of {@code γ(a)[x']} it then needs only the cells that the edge leads to.
 */
final class Transformer {
  private final Terms terms;
  private final Partition a;
  private final StateSearch step;
  private final Join join;

  Transformer(Terms terms, Partition a, StateSearch step, Join join) {
    this.terms = terms;
    this.a = a;
    this.step = step;
    this.join = join;
  }

  /** Whether F had a model whose old state is in the phase and whose new one is {@code within}. */
  boolean apply(Cell.Phase from, ProgramLocations.Edge edge, Term within)
      throws StateSearch.Inconclusive {
    step.leave(from.cell.location, edge);
    List<Term> f = new ArrayList<>(a.gamma(from));
    f.add(step.ofNew(within));
    f.add(step.ofNew(terms.not(a.gamma(from.exits.along(edge)))));
    Optional<State> successor = step.find(f);
    if (successor.isPresent()) {
      join.add(from.exits, successor.get(), step, f);
    }
    return successor.isPresent();
  }
}
