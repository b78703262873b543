package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.Definitions;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Drops the variables that the properties do not depend on.
 *
 * <p>A condition outside the cone matters only where it cannot be met, which ends a run or prevents
 * it. Such conditions are kept while they are cheap, so that no run is added. If they are
 * non-linear or large they go: proofs stay valid, but a counterexample may not be completed.
 */
final class ConeOfInfluence implements Pass {
  @Override
  public Reduction apply(TransitionSystem system, Supplier<Solver> solvers, Runnable checkpoint) {
    Terms terms = system.terms();
    Definitions relation = Definitions.ofNextState(system);
    List<Term> conditions = conditions(system, relation);
    Set<Term> cone =
        cone(
            new Influence(system, relation.values(), conditions),
            system.invariants().stream().map(Property.Invariant::formula).toList(),
            conditions);
    checkpoint.run();
    List<StateVariable> state = new ArrayList<>();
    List<Term> inputs = new ArrayList<>(system.inputs());
    Set<Term> dropped = new HashSet<>();
    for (StateVariable variable : system.state()) {
      if (cone.contains(variable.current())) {
        state.add(variable);
      } else {
        dropped.add(variable.current());
        inputs.addAll(List.of(variable.current(), variable.next()));
      }
    }
    if (dropped.isEmpty() && cone.containsAll(conditions)) {
      return new Reduction.None(system);
    }
    List<Term> init = Definitions.extract(terms, system.init(), dropped::contains).rest();
    Set<Term> initial = cone(new Influence(init), cone.stream().filter(Term::isVar).toList(), init);
    return new Restriction(
        system,
        new TransitionSystem(
            terms,
            state,
            inputs.stream().filter(initial::contains).toList(),
            terms.and(within(initial, init)),
            Inlining.relation(terms, state, relation.values(), within(cone, relation.rest())),
            terms.and(within(cone, Walk.conjuncts(system.constraint()))),
            system.properties(),
            system.hints()),
        terms.bool(true));
  }

  /** What a step must satisfy beside the next-state functions. */
  static List<Term> conditions(TransitionSystem system, Definitions relation) {
    return Stream.concat(relation.rest().stream(), Walk.conjuncts(system.constraint()).stream())
        .toList();
  }

  private static Set<Term> cone(Influence influence, List<Term> roots, List<Term> conditions) {
    Set<Term> needed = influence.on(roots);
    if (needed.containsAll(conditions)) {
      return needed;
    }
    Set<Term> all = influence.on(Stream.concat(roots.stream(), conditions.stream()).toList());
    boolean cheap =
        all.size() - needed.size() <= Tuning.USED.outsideTerms()
            && all.stream().filter(Influence::isNonLinear).allMatch(needed::contains);
    return cheap ? all : needed;
  }

  private static List<Term> within(Set<Term> cone, List<Term> conditions) {
    return conditions.stream().filter(cone::contains).toList();
  }
}
