package dev.invstream.pass;

import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Sort;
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
 * A transition system from a sliced graph. For an SMT solver the relation is a disjunction of the
 * edges, in which dead data is free. Gates want functions, so for a finite system each variable
 * gets one, and dead data is zero.
 */
final class Rebuilding {
  private final FlowGraph graph;
  private final TransitionSystem original;
  private final Terms terms;
  private final List<Edge> edges;
  private final Unrolling unrolling;

  Rebuilding(TransitionSystem original, FlowGraph graph, List<Edge> edges) {
    this.original = original;
    this.graph = graph;
    this.edges = edges;
    terms = original.terms();
    unrolling = new Unrolling(original);
  }

  TransitionSystem build(Map<List<Boolean>, Set<Term>> live, boolean functional) {
    Set<Term> used = new HashSet<>(graph.counter);
    live.values().forEach(used::addAll);
    List<StateVariable> state =
        original.state().stream().filter(variable -> used.contains(variable.current())).toList();
    List<Term> init = new ArrayList<>(List.of(original.init()));
    Term trans;
    if (functional || state.stream().allMatch(variable -> variable.current().sort().isFinite())) {
      trans = functions(state);
      Set<Term> atStart = live.getOrDefault(graph.start, Set.of());
      state.stream()
          .map(StateVariable::current)
          .filter(variable -> !atStart.contains(variable) && !graph.counter.contains(variable))
          .forEach(variable -> init.add(terms.eq(variable, zero(variable))));
    } else {
      trans = terms.or(edges.stream().map(this::relation).toList());
    }
    Set<Term> inputs = Walk.variables(trans);
    state.forEach(variable -> inputs.removeAll(Set.of(variable.current(), variable.next())));
    List<Property> properties =
        original.invariants().stream()
            .<Property>map(
                property ->
                    new Property.Invariant(
                        property.id(),
                        terms.and(
                            live.keySet().stream()
                                .map(
                                    location ->
                                        terms.implies(
                                            graph.isAt(location),
                                            graph.at(location, property.formula())))
                                .toList())))
            .toList();
    return new TransitionSystem(
        terms,
        state,
        List.copyOf(inputs),
        terms.and(init),
        trans,
        terms.bool(true),
        properties,
        original.hints());
  }

  private Term relation(Edge edge) {
    List<Term> parts =
        new ArrayList<>(
            List.of(graph.isAt(edge.from()), unrolling.at(graph.isAt(edge.to()), 1), edge.guard()));
    edge.updates()
        .forEach((variable, value) -> parts.add(terms.eq(unrolling.at(variable, 1), value)));
    return terms.and(parts);
  }

  private Term functions(List<StateVariable> state) {
    List<Term> taken = new ArrayList<>();
    List<Edge> ordered = new ArrayList<>();
    List<Term> enabled = new ArrayList<>();
    edges.stream()
        .collect(Collectors.groupingBy(Edge::from, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (from, out) -> {
              // An enabled edge is taken if an input picks it or no later one is enabled.
              Term open = graph.isAt(from);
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
                  terms.and(graph.isAt(from), terms.or(out.stream().map(Edge::guard).toList())));
            });
    List<Term> trans = new ArrayList<>();
    for (StateVariable variable : state) {
      int bit = graph.counter.indexOf(variable.current());
      Map<Term, List<Term>> cases = new LinkedHashMap<>();
      for (int i = 0; i < ordered.size(); i++) {
        Edge edge = ordered.get(i);
        Term value =
            bit >= 0
                ? terms.bool(edge.to().get(bit))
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
    return terms.zero(variable.sort()).orElseThrow();
  }
}
