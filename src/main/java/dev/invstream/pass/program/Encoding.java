package dev.invstream.pass.program;

import dev.invstream.system.ControlFlow;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A sliced graph as a transition system. For an SMT solver the relation is a disjunction of the
 * edges, in which dead data is free. Gates want functions, so for a finite system each variable
 * gets one, and dead data is zero.
 *
 * @param live the locations, the start first, with their live data
 */
record Encoding(
    TransitionSystem original,
    ProgramCounter counter,
    Map<List<Term>, Set<Term>> live,
    List<Edge> edges) {
  TransitionSystem system(boolean functional) {
    Terms terms = original.terms();
    Set<Term> used = new HashSet<>(counter.current());
    live.values().forEach(used::addAll);
    List<StateVariable> state =
        original.state().stream().filter(variable -> used.contains(variable.current())).toList();
    List<Term> init = new ArrayList<>(List.of(original.init(), original.constraint()));
    Term trans;
    if (functional || state.stream().allMatch(variable -> variable.current().sort().isFinite())) {
      trans = functions(state);
      Set<Term> atStart = live.getOrDefault(counter.start(), Set.of());
      state.stream()
          .map(StateVariable::current)
          .filter(variable -> !atStart.contains(variable) && !counter.current().contains(variable))
          .forEach(variable -> init.add(terms.eq(variable, zero(variable))));
    } else {
      trans = terms.or(edges.stream().map(this::relation).toList());
    }
    Set<Term> inputs = Walk.variables(trans);
    state.forEach(variable -> inputs.removeAll(Set.of(variable.current(), variable.next())));
    original.rigid().forEach(inputs::remove);
    return new TransitionSystem(
        terms,
        state,
        List.copyOf(inputs),
        terms.and(init),
        trans,
        terms.bool(true),
        original.invariants().stream().map(this::located).toList(),
        original.hints());
  }

  private Property located(Property.Invariant property) {
    Terms terms = original.terms();
    return new Property.Invariant(
        property.id(),
        terms.and(
            live.keySet().stream()
                .map(at -> terms.implies(counter.isAt(at), counter.at(at, property.formula())))
                .toList()));
  }

  ControlFlow controlFlow() {
    List<List<Term>> order = List.copyOf(live.keySet());
    List<Term> predicates = counter.predicates(order);
    List<ControlFlow.Location> locations = new ArrayList<>();
    Map<List<Boolean>, Set<Term>> liveByKey = new LinkedHashMap<>();
    live.forEach(
        (location, variables) -> {
          Map<Term, Term> values = counter.valuation(location);
          Substitution here = new Substitution(original.terms(), values);
          List<Boolean> key = predicates.stream().map(here).map(Term::isTrue).toList();
          locations.add(new ControlFlow.Location(key, values, counter.isAt(location)));
          liveByKey.put(key, variables);
        });
    return new ControlFlow(
        predicates,
        liveByKey,
        locations,
        edges.stream()
            .map(
                edge ->
                    new ControlFlow.Edge(
                        order.indexOf(edge.from()),
                        order.indexOf(edge.to()),
                        relation(edge),
                        edge.guard(),
                        edge.updates()))
            .toList());
  }

  Term relation(Edge edge) {
    Terms terms = original.terms();
    Map<Term, Term> target = counter.valuation(edge.to());
    List<Term> arrival = new ArrayList<>();
    List<Term> assignments = new ArrayList<>();
    for (StateVariable variable : original.state()) {
      arrival.add(
          terms.eq(variable.next(), target.getOrDefault(variable.current(), variable.next())));
      assignments.add(
          terms.eq(
              variable.next(), edge.updates().getOrDefault(variable.current(), variable.next())));
    }
    assignments.addAll(0, List.of(counter.isAt(edge.from()), terms.and(arrival), edge.guard()));
    return terms.and(assignments);
  }

  private Term functions(List<StateVariable> state) {
    Terms terms = original.terms();
    List<Term> taken = new ArrayList<>();
    List<Edge> ordered = new ArrayList<>();
    List<Term> enabled = new ArrayList<>();
    edges.stream()
        .collect(Collectors.groupingBy(Edge::from, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (from, out) -> {
              // An enabled edge is taken if an input picks it or no later one is enabled.
              Term open = counter.isAt(from);
              for (int i = 0; i < out.size(); i++) {
                Term later =
                    terms.or(out.subList(i + 1, out.size()).stream().map(Edge::guard).toList());
                Term picked =
                    terms.and(
                        out.get(i).guard(),
                        terms.or(terms.var("pick|" + i, Sort.BOOL), terms.not(later)));
                taken.add(terms.and(open, picked));
                open = terms.and(open, terms.not(picked));
              }
              ordered.addAll(out);
              enabled.add(
                  terms.and(counter.isAt(from), terms.or(out.stream().map(Edge::guard).toList())));
            });
    List<Term> trans = new ArrayList<>();
    for (StateVariable variable : state) {
      int place = counter.variables().indexOf(variable);
      Map<Term, List<Term>> cases = new LinkedHashMap<>();
      for (int i = 0; i < ordered.size(); i++) {
        Edge edge = ordered.get(i);
        Term value =
            place >= 0
                ? edge.to().get(place)
                : edge.updates().getOrDefault(variable.current(), zero(variable.current()));
        cases.computeIfAbsent(value, unseen -> new ArrayList<>()).add(taken.get(i));
      }
      Term function = zero(variable.current());
      cases.remove(function);
      for (Map.Entry<Term, List<Term>> entry : cases.entrySet()) {
        function = terms.ite(terms.or(entry.getValue()), entry.getKey(), function);
      }
      trans.add(terms.eq(variable.next(), function));
    }
    trans.add(terms.or(enabled));
    return terms.and(trans);
  }

  private Term zero(Term variable) {
    return original.terms().zero(variable.sort()).orElseThrow();
  }
}
