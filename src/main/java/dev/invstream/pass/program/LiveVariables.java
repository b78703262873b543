package dev.invstream.pass.program;

import dev.invstream.system.StateVariable;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Which data can influence a property from each location on, and the edges cut down to that. It is
 * the least solution, so a variable that only feeds itself is dead.
 */
final class LiveVariables {
  private final Existentials existentials;
  private final Set<Term> data;
  private final Set<Term> choices;
  private final Map<List<Term>, Set<Term>> live = new HashMap<>();
  private final Map<List<Object>, Term> guards = new HashMap<>();

  LiveVariables(Terms terms, FlowGraph graph) {
    data = graph.data.stream().map(StateVariable::current).collect(Collectors.toSet());
    choices = graph.choices;
    existentials = new Existentials(terms, new Junctions(terms));
  }

  /** Solves for these edges, given what is observed at each location, and slices them. */
  List<Edge> solve(List<Edge> edges, Map<List<Term>, Set<Term>> observed, Runnable checkpoint) {
    live.clear();
    observed.forEach(
        (location, read) -> read.stream().filter(data::contains).forEach(at(location)::add));
    Map<List<Term>, List<Edge>> incoming = edges.stream().collect(Collectors.groupingBy(Edge::to));
    Set<List<Term>> pending = new LinkedHashSet<>();
    for (int i = edges.size() - 1; i >= 0; i--) {
      pending.add(edges.get(i).to());
    }
    while (!pending.isEmpty()) {
      List<Term> location = pending.iterator().next();
      pending.remove(location);
      for (Edge edge : incoming.getOrDefault(location, List.of())) {
        checkpoint.run();
        if (at(edge.from()).addAll(slice(edge).reads().stream().filter(data::contains).toList())) {
          pending.add(edge.from());
        }
      }
    }
    return edges.stream().map(this::slice).toList();
  }

  Set<Term> at(List<Term> location) {
    return live.computeIfAbsent(location, unseen -> new TreeSet<>());
  }

  /** The edge with only the live updates, and without the locals that nothing needs. */
  Edge slice(Edge edge) {
    Map<Term, Term> updates = new LinkedHashMap<>();
    at(edge.to())
        .forEach(
            variable -> updates.put(variable, edge.updates().getOrDefault(variable, variable)));
    Set<Term> needed = Walk.variables(updates.values());
    needed.removeIf(data::contains);
    Term guard =
        guards.computeIfAbsent(
            List.of(edge.guard(), needed),
            unseen ->
                existentials.remove(
                    edge.guard(),
                    variable -> choices.contains(variable) && !needed.contains(variable)));
    return new Edge(edge.from(), edge.to(), guard, updates, edge.path());
  }
}
