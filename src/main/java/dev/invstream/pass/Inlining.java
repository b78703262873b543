package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Definitions;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Elimination of defined variables and inputs, constant propagation, and cone of influence. Only
 * definitions are dropped, and they can always be satisfied, so no run is added or lost.
 */
final class Inlining implements Reduction {
  /** Each round of constant propagation walks the whole relation. */
  private static final int MAX_ROUNDS = 12;

  private final TransitionSystem original;
  private final Terms terms;
  private final Map<Term, Term> constants;
  private final TransitionSystem reduced;

  Inlining(TransitionSystem original) {
    this.original = original;
    terms = original.terms();
    List<Term> observed =
        new ArrayList<>(original.formulas().subList(2, original.formulas().size()));
    Set<Term> definable = new HashSet<>(original.inputs());
    definable.removeAll(Walk.variables(observed));
    definable.removeAll(Walk.variables(original.init()));
    original.state().forEach(variable -> definable.add(variable.next()));
    Definitions definitions = Definitions.extract(terms, original.trans(), definable::contains);
    observed.addAll(definitions.rest());
    constants =
        constants(
            definitions.values(), cone(observed, definitions.values(), UnaryOperator.identity()));
    Substitution fold = new Substitution(terms, constants);
    Set<Term> cone = cone(fold.applyAll(observed), definitions.values(), fold);

    List<StateVariable> state = new ArrayList<>();
    List<Term> trans = new ArrayList<>();
    List<Term> inputs = new ArrayList<>(original.inputs());
    inputs.removeIf(definitions.values()::containsKey);
    Set<Term> dropped = new LinkedHashSet<>();
    for (StateVariable variable : original.state()) {
      if (cone.contains(variable.current())) {
        state.add(variable);
        trans.add(
            terms.eq(
                variable.next(),
                fold.apply(definitions.values().getOrDefault(variable.next(), variable.next()))));
      } else {
        dropped.add(variable.current());
        inputs.addAll(cone.contains(variable.next()) ? List.of(variable.next()) : List.of());
      }
    }
    trans.addAll(fold.applyAll(definitions.rest()));
    Term init =
        terms.and(
            Definitions.extract(terms, fold.apply(original.init()), dropped::contains).rest());
    Walk.variables(init).stream().filter(dropped::contains).forEach(inputs::add);
    List<Property> properties =
        original.invariants().stream()
            .<Property>map(
                property -> new Property.Invariant(property.id(), fold.apply(property.formula())))
            .toList();
    reduced =
        new TransitionSystem(
            terms,
            state,
            inputs,
            init,
            terms.and(trans),
            fold.apply(original.constraint()),
            properties,
            original.hints());
  }

  /** The variables of the cone that start at a literal and keep it, given that the others do. */
  private Map<Term, Term> constants(Map<Term, Term> functions, Set<Term> cone) {
    Map<Term, Term> initial =
        Definitions.extract(terms, original.init(), new HashSet<>(original.current())::contains)
            .values();
    Map<Term, Term> values = new LinkedHashMap<>(initial);
    values
        .entrySet()
        .removeIf(entry -> !entry.getValue().isConst() || !cone.contains(entry.getKey()));
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Substitution assumed = new Substitution(terms, values);
      int before = values.size();
      for (StateVariable variable : original.state()) {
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

  /** All subterms of the roots and, for each state variable among them, of its function. */
  private Set<Term> cone(List<Term> roots, Map<Term, Term> functions, UnaryOperator<Term> fold) {
    Map<Term, Term> nextOf =
        original.state().stream()
            .collect(Collectors.toMap(StateVariable::current, StateVariable::next));
    Set<Term> cone = new HashSet<>();
    Deque<Term> pending = new ArrayDeque<>(roots);
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if (cone.add(term)) {
        Term next = nextOf.get(term);
        pending.addAll(
            next == null ? term.args() : List.of(fold.apply(functions.getOrDefault(next, next))));
      }
    }
    return cone;
  }

  @Override
  public TransitionSystem system() {
    return reduced;
  }

  @Override
  public Optional<ControlFlow> controlFlow() {
    return ControlFlow.guess(reduced);
  }

  @Override
  public Term lift(Term invariant) {
    return terms.and(
        terms.and(
            constants.entrySet().stream()
                .map(entry -> terms.eq(entry.getKey(), entry.getValue()))
                .toList()),
        invariant);
  }

  @Override
  public Optional<Trace> lift(Trace trace, Solver solver) {
    List<Map<Term, Term>> given = trace.restrictedTo(original.variables()).steps();
    Set<Term> kept = new HashSet<>(reduced.current());
    List<Term> wanted = new ArrayList<>(original.variables());
    original.state().forEach(variable -> wanted.add(variable.next()));
    List<Map<Term, Term>> steps = new ArrayList<>();
    Map<Term, Term> state = new HashMap<>();
    for (int step = 0; step < given.size(); step++) {
      boolean last = step == given.size() - 1;
      Map<Term, Term> known = new HashMap<>(given.get(step));
      known.putAll(state);
      for (StateVariable variable : last ? List.<StateVariable>of() : original.state()) {
        Term next =
            kept.contains(variable.current()) ? given.get(step + 1).get(variable.current()) : null;
        if (next != null) {
          known.put(variable.next(), next);
        }
      }
      Term formula =
          terms.and(
              step == 0 ? original.init() : terms.bool(true),
              last ? terms.bool(true) : original.trans());
      Map<Term, Term> values = Completion.solve(terms, solver, formula, known, wanted).orElse(null);
      if (values == null) {
        return Optional.empty();
      }
      steps.add(values);
      state = new HashMap<>();
      for (StateVariable variable : original.state()) {
        if (values.containsKey(variable.next())) {
          state.put(variable.current(), values.get(variable.next()));
        }
      }
    }
    return Optional.of(new Trace(trace.property(), steps).restrictedTo(original.variables()));
  }
}
