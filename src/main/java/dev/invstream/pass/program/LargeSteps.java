package dev.invstream.pass.program;

import dev.invstream.pass.Inlining;
import dev.invstream.pass.Pass;
import dev.invstream.pass.Reduction;
import dev.invstream.pass.Tuning;
import dev.invstream.solver.Solver;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Reduces a program: makes its edges explicit, drops the locations and the data that the goal does
 * not need, and merges straight-line locations into the edges around them.
 *
 * <p>Only a location whose edges are deterministic is merged away. The weakest precondition of its
 * successors' invariants then needs no quantifier.
 */
public record LargeSteps(Goal goal) implements Pass {
  /** What must stay. */
  public enum Goal {
    /** The locations from which a property can fail, and the data that decides whether it does. */
    PROPERTIES,
    /** Also the ends of the program and all its data. */
    STREAM
  }

  @Override
  public Reduction apply(TransitionSystem original, Supplier<Solver> solvers, Runnable checkpoint) {
    TransitionSystem system = withInputRangesInRelation(original);
    // Dead data is set to zero, and an edge's inputs are its own.
    boolean fits =
        system.current().stream().allMatch(each -> system.terms().zero(each.sort()).isPresent())
            && Collections.disjoint(Inlining.readOutsideRelation(system), system.inputs());
    ProgramCounter counter = fits ? ProgramCounter.find(system).orElse(null) : null;
    if (counter == null) {
      return new Reduction.None(original);
    }
    try (Feasibility feasibility = new Feasibility(solvers)) {
      FlowGraph graph = new FlowGraph(system, counter, feasibility);
      return graph.explore(goal == Goal.STREAM, checkpoint)
          ? reduce(original, system, graph, feasibility, checkpoint)
          : new Reduction.None(original);
    }
  }

  /** A constraint on one input alone, such as the range of an enumeration, only limits a step. */
  private static TransitionSystem withInputRangesInRelation(TransitionSystem system) {
    Terms terms = system.terms();
    Set<Term> inputs = new HashSet<>(system.inputs());
    List<Term> trans = new ArrayList<>(List.of(system.trans()));
    List<Term> constraint = new ArrayList<>();
    for (Term conjunct : Walk.conjuncts(system.constraint())) {
      List<Term> parts = Walk.nearest(conjunct, Tuning.USED.queryTerms());
      List<Term> read = parts.stream().filter(Term::isVar).toList();
      boolean range =
          parts.size() < Tuning.USED.queryTerms() && read.size() == 1 && inputs.containsAll(read);
      (range ? trans : constraint).add(conjunct);
    }
    return new TransitionSystem(
        terms,
        system.state(),
        system.inputs(),
        system.init(),
        terms.and(trans),
        terms.and(constraint),
        system.properties(),
        system.hints());
  }

  private Reduction reduce(
      TransitionSystem original,
      TransitionSystem system,
      FlowGraph graph,
      Feasibility feasibility,
      Runnable checkpoint) {
    Map<List<Term>, Set<Term>> observed = observed(system, graph);
    Set<List<Term>> left = reaching(graph, observed.keySet());
    Set<List<Term>> pinned = new HashSet<>(observed.keySet());
    if (goal == Goal.STREAM) {
      left.addAll(graph.locations);
      Set<List<Term>> sources = graph.edges.stream().map(Edge::from).collect(Collectors.toSet());
      left.stream().filter(location -> !sources.contains(location)).forEach(pinned::add);
      Set<Term> data = graph.data.stream().map(StateVariable::current).collect(Collectors.toSet());
      left.forEach(location -> observed.put(location, data));
    }
    LiveVariables live = new LiveVariables(system.terms(), graph);
    List<Edge> small =
        live.solve(
            graph.edges.stream().filter(edge -> left.contains(edge.to())).toList(),
            observed,
            checkpoint);
    List<Edge> edges = new ArrayList<>(small);
    Map<List<Term>, List<Edge>> merged = new LinkedHashMap<>();
    for (int limit = 1; limit <= Tuning.USED.newEdges(); ) {
      int before = merged.size();
      for (List<Term> location : left) {
        List<Edge> in = edges.stream().filter(edge -> edge.to().equals(location)).toList();
        List<Edge> out = edges.stream().filter(edge -> edge.from().equals(location)).toList();
        if (!pinned.contains(location)
            && in.size() * out.size() <= limit
            && out.stream()
                .allMatch(
                    edge ->
                        !edge.to().equals(location)
                            && Collections.disjoint(graph.choices, edge.reads()))) {
          checkpoint.run();
          edges.removeIf(edge -> edge.to().equals(location) || edge.from().equals(location));
          in.stream()
              .flatMap(first -> out.stream().map(second -> first.then(system.terms(), second)))
              .map(live::slice)
              .filter(both -> feasibility.test(both.guard()))
              .forEach(edges::add);
          merged.put(location, out);
        }
      }
      left.removeAll(merged.keySet());
      limit += merged.size() > before ? 0 : 1;
    }
    List<Edge> large = live.solve(edges, observed, checkpoint);
    Map<List<Term>, Set<Term>> kept = new LinkedHashMap<>();
    left.forEach(location -> kept.put(location, Set.copyOf(live.at(location))));
    return new Program(
        original,
        new Encoding(system, graph.counter, kept, large),
        new Annotation(graph, kept, merged, goal == Goal.STREAM ? small : List.of()));
  }

  /** The start and the locations where a property can fail, with what is read there. */
  private static Map<List<Term>, Set<Term>> observed(TransitionSystem system, FlowGraph graph) {
    Term all =
        system.terms().and(system.invariants().stream().map(Property.Invariant::formula).toList());
    Map<List<Term>, Set<Term>> observed = new LinkedHashMap<>();
    for (List<Term> location : graph.locations) {
      List<Term> there = new ArrayList<>();
      system.invariants().forEach(each -> there.add(graph.counter.at(location, each.formula())));
      if (location.equals(graph.counter.start())) {
        there.addAll(List.of(system.init(), system.constraint()));
      }
      if (location.equals(graph.counter.start()) || !graph.counter.at(location, all).isTrue()) {
        observed.put(location, Walk.variables(there));
      }
    }
    return observed;
  }

  private static Set<List<Term>> reaching(FlowGraph graph, Set<List<Term>> targets) {
    Map<List<Term>, List<Edge>> incoming =
        graph.edges.stream().collect(Collectors.groupingBy(Edge::to));
    Set<List<Term>> reaching = new HashSet<>(targets);
    Deque<List<Term>> pending = new ArrayDeque<>(targets);
    while (!pending.isEmpty()) {
      incoming.getOrDefault(pending.pop(), List.of()).stream()
          .map(Edge::from)
          .filter(reaching::add)
          .forEach(pending::push);
    }
    return graph.locations.stream()
        .filter(reaching::contains)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
