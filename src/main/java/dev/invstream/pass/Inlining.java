package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.Definitions;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Solves the relation for the next state, and for the inputs that only name a term. Afterwards no
 * next-state function reads another.
 */
public final class Inlining implements Pass {
  @Override
  public Reduction apply(TransitionSystem system, Supplier<Solver> solvers, Runnable checkpoint) {
    return reduce(system);
  }

  static Reduction reduce(TransitionSystem system) {
    Terms terms = system.terms();
    Set<Term> definable = new HashSet<>(system.inputs());
    definable.removeAll(readOutsideRelation(system));
    system.state().forEach(variable -> definable.add(variable.next()));
    Definitions definitions = Definitions.extract(terms, system.trans(), definable::contains);
    Map<Term, Term> values = definitions.values();
    Term trans = relation(terms, system.state(), values, definitions.rest());
    if (trans == system.trans()) {
      return new Reduction.None(system);
    }
    return new Restriction(
        system,
        new TransitionSystem(
            terms,
            system.state(),
            system.inputs().stream().filter(input -> !values.containsKey(input)).toList(),
            system.init(),
            trans,
            system.constraint(),
            system.properties(),
            system.hints()),
        terms.bool(true));
  }

  /** The variables of the initial condition, the constraint and the properties. */
  public static Set<Term> readOutsideRelation(TransitionSystem system) {
    List<Term> outside = new ArrayList<>(system.formulas());
    outside.remove(1);
    return Walk.variables(outside);
  }

  /** The functions of those next-state variables that have one, and then the conditions. */
  static Term relation(
      Terms terms, List<StateVariable> state, Map<Term, Term> functions, List<Term> conditions) {
    Stream<Term> equations =
        state.stream()
            .map(StateVariable::next)
            .map(next -> terms.eq(next, functions.getOrDefault(next, next)));
    return terms.and(Stream.concat(equations, conditions.stream()).toList());
  }
}
