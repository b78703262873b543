package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.Definitions;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Forgets non-linear assignments that the properties do not depend on, where they stand among the
 * cases of a relation, out of reach of {@link ConeOfInfluence}. All guards stay, as they choose the
 * case. This only adds runs, so proofs stay valid, but a counterexample may not be completed.
 */
final class NonLinearCases implements Pass {
  @Override
  public Reduction apply(TransitionSystem system, Supplier<Solver> solvers, Runnable checkpoint) {
    if (!Walk.anyMatch(List.of(system.trans()), Influence::isNonLinear)) {
      return new Reduction.None(system);
    }
    Terms terms = system.terms();
    Definitions relation = Definitions.ofNextState(system);
    List<Term> roots = new ArrayList<>(List.of(system.constraint()));
    system.invariants().forEach(property -> roots.add(property.formula()));
    List<Term> leaves = positiveLeaves(relation.rest(), roots);
    Influence influence = new Influence(system, relation.values(), leaves);
    leaves.stream().filter(influence::isGuard).forEach(roots::add);
    Set<Term> cone = influence.on(roots);
    leaves.removeIf(cone::contains);
    if (!Walk.anyMatch(leaves, term -> Influence.isNonLinear(term) && !cone.contains(term))) {
      return new Reduction.None(system);
    }
    Substitution forget =
        new Substitution(
            terms,
            leaves.stream().collect(Collectors.toMap(leaf -> leaf, leaf -> terms.bool(true))));
    List<Term> weaker = forget.applyAll(relation.rest());
    TransitionSystem weakened =
        new TransitionSystem(
            terms,
            system.state(),
            system.inputs(),
            system.init(),
            Inlining.relation(terms, system.state(), relation.values(), weaker),
            system.constraint(),
            system.properties(),
            system.hints());
    // The forgotten variables must go, as a trace's values for them would mean nothing.
    Reduction sliced = new ConeOfInfluence().apply(weakened, solvers, checkpoint);
    return new Restriction(system, sliced.system(), terms.bool(true));
  }

  /**
   * The formulas that only help the conditions to hold. Premises on the way go to {@code tests}.
   */
  private static List<Term> positiveLeaves(List<Term> conditions, List<Term> tests) {
    List<Term> leaves = new ArrayList<>();
    Set<Term> seen = new HashSet<>();
    Deque<Term> pending = new ArrayDeque<>(conditions);
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if (!seen.add(term)) {
        continue;
      }
      switch (term.op()) {
        case AND, OR -> pending.addAll(term.args());
        case IMPLIES, ITE -> {
          tests.add(term.arg(0));
          pending.addAll(term.args().subList(1, term.args().size()));
        }
        default -> leaves.add(term);
      }
    }
    return leaves;
  }
}
