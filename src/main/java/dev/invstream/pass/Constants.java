package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.Definitions;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Replaces the variables that start at a literal and keep it, given that the others do. */
final class Constants implements Pass {
  @Override
  public Reduction apply(TransitionSystem system, Supplier<Solver> solvers, Runnable checkpoint) {
    Terms terms = system.terms();
    Map<Term, Term> constants = constants(system, checkpoint);
    if (constants.isEmpty()) {
      return new Reduction.None(system);
    }
    List<StateVariable> state = new ArrayList<>();
    List<Term> facts = new ArrayList<>();
    for (StateVariable variable : system.state()) {
      Term value = constants.get(variable.current());
      if (value == null) {
        state.add(variable);
      } else {
        constants.put(variable.next(), value);
        facts.add(terms.eq(variable.current(), value));
      }
    }
    Substitution fold = new Substitution(terms, constants);
    return new Restriction(
        system,
        new TransitionSystem(
            terms,
            state,
            system.inputs(),
            fold.apply(system.init()),
            fold.apply(system.trans()),
            fold.apply(system.constraint()),
            system.invariants().stream()
                .<Property>map(
                    each -> new Property.Invariant(each.id(), fold.apply(each.formula())))
                .toList(),
            system.hints()),
        terms.and(facts));
  }

  private static Map<Term, Term> constants(TransitionSystem system, Runnable checkpoint) {
    Set<Term> state = new HashSet<>(system.current());
    Map<Term, Term> values =
        new HashMap<>(Definitions.extract(system.terms(), system.init(), state::contains).values());
    values.values().removeIf(value -> !value.isConst());
    Map<Term, Term> functions = Definitions.ofNextState(system).values();
    for (int round = 0; round < Tuning.USED.constantRounds(); round++) {
      checkpoint.run();
      Substitution assumed = new Substitution(system.terms(), values);
      int before = values.size();
      for (StateVariable variable : system.state()) {
        Term value = values.get(variable.current());
        if (value != null
            && assumed.apply(functions.getOrDefault(variable.next(), variable.next())) != value) {
          values.remove(variable.current());
        }
      }
      if (values.size() == before) {
        return values;
      }
    }
    return Map.of();
  }
}
