package dev.invstream.pass;

import dev.invstream.solver.Solver;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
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
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reduces a program: drops the locations from which no property can fail and the data that is dead,
 * and merges straight-line locations into the edges around them.
 *
 * <p>Only a location whose edges are deterministic is merged away. Its invariant is then the
 * weakest precondition of its successors', which needs no quantifier.
 */
final class LargeSteps implements Reduction {
  /** Merging multiplies a location's incoming and outgoing edges; it stops at this product. */
  private static final int MAX_NEW_EDGES = 12;

  private final TransitionSystem original;
  private final Terms terms;
  private final FlowGraph graph;
  private final LiveVariables liveness;
  private final Set<Term> data;

  /** The locations that are left, with their live data. */
  private final Map<List<Boolean>, Set<Term>> kept = new LinkedHashMap<>();

  /** The merged locations with the edges that left them, the last one merged first. */
  private final Deque<Map.Entry<List<Boolean>, List<Edge>>> merged = new ArrayDeque<>();

  private final List<Edge> edges;
  private final TransitionSystem reduced;

  LargeSteps(TransitionSystem original, FlowGraph graph, Solver solver, Runnable pulse) {
    this.original = original;
    this.graph = graph;
    terms = original.terms();
    data = graph.data.stream().map(StateVariable::current).collect(Collectors.toSet());
    liveness = new LiveVariables(terms, data);
    Map<List<Boolean>, Set<Term>> observed = observed();
    Set<List<Boolean>> relevant = reaching(observed.keySet());
    List<Edge> current =
        new ArrayList<>(
            liveness.solve(
                graph.edges.stream().filter(edge -> relevant.contains(edge.to())).toList(),
                observed,
                pulse));
    for (int limit = 1; limit <= MAX_NEW_EDGES; ) {
      int bound = limit;
      boolean any =
          relevant.removeIf(
              location ->
                  !observed.containsKey(location) && merge(location, current, bound, solver));
      limit += any ? 0 : 1;
      pulse.run();
    }
    edges = liveness.solve(current, observed, pulse);
    relevant.forEach(location -> kept.put(location, Set.copyOf(liveness.at(location))));
    reduced = new Rebuilding(original, graph, edges).build(kept, false);
  }

  /** The start and the locations where a property can fail, with the data that is read there. */
  private Map<List<Boolean>, Set<Term>> observed() {
    Term all = terms.and(original.invariants().stream().map(Property.Invariant::formula).toList());
    Map<List<Boolean>, Set<Term>> observed = new LinkedHashMap<>();
    for (List<Boolean> location : graph.locations) {
      List<Term> there =
          new ArrayList<>(
              original.invariants().stream()
                  .map(property -> graph.at(location, property.formula()))
                  .toList());
      if (location.equals(graph.start)) {
        there.add(original.init());
      }
      if (location.equals(graph.start) || !graph.at(location, all).isTrue()) {
        observed.put(
            location,
            Walk.variables(there).stream().filter(data::contains).collect(Collectors.toSet()));
      }
    }
    return observed;
  }

  private Set<List<Boolean>> reaching(Set<List<Boolean>> targets) {
    Map<List<Boolean>, List<Edge>> incoming =
        graph.edges.stream().collect(Collectors.groupingBy(Edge::to));
    Set<List<Boolean>> reaching = new HashSet<>(targets);
    Deque<List<Boolean>> pending = new ArrayDeque<>(targets);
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

  private boolean merge(List<Boolean> location, List<Edge> current, int limit, Solver solver) {
    List<Edge> in = current.stream().filter(edge -> edge.to().equals(location)).toList();
    List<Edge> out = current.stream().filter(edge -> edge.from().equals(location)).toList();
    if (in.size() * out.size() > limit
        || out.stream()
            .anyMatch(edge -> edge.to().equals(location) || !data.containsAll(edge.reads()))) {
      return false;
    }
    current.removeIf(edge -> edge.to().equals(location) || edge.from().equals(location));
    for (Edge first : in) {
      for (Edge second : out) {
        Edge both = liveness.slice(first.then(terms, second));
        if (FlowGraph.isPossible(solver, both.guard())) {
          current.add(both);
        }
      }
    }
    merged.push(Map.entry(location, out));
    return true;
  }

  @Override
  public TransitionSystem system() {
    return reduced;
  }

  @Override
  public TransitionSystem executable() {
    return new Rebuilding(original, graph, edges).build(kept, true);
  }

  @Override
  public int stride() {
    return edges.stream().mapToInt(edge -> edge.path().size()).max().orElse(1);
  }

  @Override
  public Optional<ControlFlow> controlFlow() {
    return Optional.of(new ControlFlow(graph.counter, kept));
  }

  @Override
  public Term lift(Term invariant) {
    Map<List<Boolean>, Term> local = new LinkedHashMap<>();
    kept.forEach(
        (location, live) ->
            local.put(
                location,
                new Substitution(
                        terms,
                        variable -> {
                          int bit = graph.counter.indexOf(variable);
                          return bit >= 0
                              ? terms.bool(location.get(bit))
                              : live.contains(variable)
                                  ? variable
                                  : terms.zero(variable.sort()).orElse(variable);
                        })
                    .apply(invariant)));
    for (Map.Entry<List<Boolean>, List<Edge>> entry : merged) {
      local.put(
          entry.getKey(),
          terms.and(
              entry.getValue().stream()
                  .map(
                      edge ->
                          terms.implies(
                              edge.guard(),
                              new Substitution(terms, edge.updates())
                                  .apply(Objects.requireNonNull(local.get(edge.to())))))
                  .toList()));
    }
    List<Term> parts =
        new ArrayList<>(List.of(terms.or(graph.locations.stream().map(graph::isAt).toList())));
    local.forEach((location, formula) -> parts.add(terms.implies(graph.isAt(location), formula)));
    return terms.and(parts);
  }

  @Override
  public Optional<Trace> lift(Trace trace, Solver solver) {
    List<Map<Term, Term>> steps = new ArrayList<>();
    Completion.solve(
            terms, solver, original.init(), liveValues(trace.steps().get(0)), original.variables())
        .ifPresent(steps::add);
    Unrolling unrolling = new Unrolling(original);
    for (int step = 1; step < trace.steps().size() && !steps.isEmpty(); step++) {
      List<Boolean> from = location(trace.steps().get(step - 1));
      Map<Term, Term> target = trace.steps().get(step);
      Map<Term, Term> here = steps.remove(steps.size() - 1);
      Optional<List<Map<Term, Term>>> walked =
          edges.stream()
              .filter(edge -> edge.from().equals(from) && edge.to().equals(location(target)))
              .flatMap(edge -> walk(edge, here, liveValues(target), unrolling, solver).stream())
              .findFirst();
      if (walked.isEmpty()) {
        return Optional.empty();
      }
      steps.addAll(walked.get());
    }
    return steps.isEmpty() ? Optional.empty() : Optional.of(new Trace(trace.property(), steps));
  }

  private List<Boolean> location(Map<Term, Term> values) {
    return graph.counter.stream().map(bit -> values.get(bit) == terms.bool(true)).toList();
  }

  private Map<Term, Term> liveValues(Map<Term, Term> values) {
    Map<Term, Term> live = new HashMap<>(values);
    live.keySet().retainAll(kept.getOrDefault(location(values), Set.of()));
    return live;
  }

  /** The original steps along an edge from a whole state to some live values, both included. */
  private Optional<List<Map<Term, Term>>> walk(
      Edge edge, Map<Term, Term> here, Map<Term, Term> target, Unrolling unrolling, Solver solver) {
    int length = edge.path().size();
    Map<Term, Term> known = new HashMap<>(here);
    original.inputs().forEach(known::remove);
    target.forEach((variable, value) -> known.put(unrolling.at(variable, length), value));
    List<Term> relations = new ArrayList<>();
    List<Term> wanted = new ArrayList<>(original.variables());
    for (int i = 0; i < length; i++) {
      relations.add(unrolling.at(edge.path().get(i).relation(), i));
      relations.add(unrolling.at(graph.isAt(edge.path().get(i).to()), i + 1));
      for (Term variable : original.variables()) {
        wanted.add(unrolling.at(variable, i + 1));
      }
    }
    return Completion.solve(terms, solver, terms.and(relations), known, wanted)
        .map(
            values ->
                IntStream.rangeClosed(0, length)
                    .mapToObj(
                        i -> {
                          Map<Term, Term> step = new LinkedHashMap<>();
                          original.variables().stream()
                              .filter(variable -> values.containsKey(unrolling.at(variable, i)))
                              .forEach(
                                  variable ->
                                      step.put(variable, values.get(unrolling.at(variable, i))));
                          return step;
                        })
                    .toList());
  }
}
