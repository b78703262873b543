package dev.invstream.engine;

import dev.invstream.system.ControlFlow;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A system cut up by its program counter. A location is a literal for each variable of the counter,
 * so a system without one has a single location, the empty list. For one thread.
 */
public final class ProgramLocations {
  private final TransitionSystem system;
  private final Terms terms;
  private final Unrolling unrolling;
  private final ControlFlow flow;
  private final List<Term> counter;
  private final Term assumption;
  private final Map<List<Term>, List<Boolean>> keys = new HashMap<>();
  private final Map<List<Term>, List<ControlFlow.Edge>> graph = new HashMap<>();
  private final Map<List<Term>, Term> steps = new HashMap<>();
  private final Map<List<Term>, List<Edge>> edges = new HashMap<>();

  /**
   * One way to leave a location.
   *
   * @param condition what a step along it must satisfy
   * @param target where it leads, if that is one location
   * @param after says a term over the state of the successor. With a target, that is a term over
   *     the old state and the inputs, so what the edge leaves alone stays the same term.
   */
  public record Edge(Term condition, Optional<List<Term>> target, UnaryOperator<Term> after) {}

  /** Only states that satisfy {@code assumption} have a successor. */
  public ProgramLocations(TransitionSystem system, Optional<ControlFlow> flow, Term assumption) {
    this.system = system;
    this.flow = flow.orElse(new ControlFlow(List.of(), Map.of()));
    terms = system.terms();
    unrolling = new Unrolling(system);
    this.assumption = terms.and(system.constraint(), assumption);
    counter = List.copyOf(Walk.variables(this.flow.counter()));
    if (!counter.isEmpty()) {
      this.flow.locations().forEach(at -> graph.put(location(at), new ArrayList<>()));
      for (ControlFlow.Edge edge : this.flow.edges()) {
        Objects.requireNonNull(graph.get(location(edge.source()))).add(edge);
      }
    }
  }

  private List<Term> location(int index) {
    return location(flow.locations().get(index));
  }

  private List<Term> location(ControlFlow.Location at) {
    return counter.stream().map(at.values()::get).toList();
  }

  public List<Term> counter() {
    return counter;
  }

  /** Whether a state variable outside the counter can matter at the location. */
  public boolean isLive(List<Term> location, Term variable) {
    return flow.isLive(keys.computeIfAbsent(location, this::key), variable);
  }

  private List<Boolean> key(List<Term> location) {
    return restriction(location).applyAll(flow.counter()).stream().map(Term::isTrue).toList();
  }

  /** That the counter is at the location. */
  public Term isAt(List<Term> location) {
    return equations(counter, location);
  }

  private Term equations(List<Term> variables, List<Term> values) {
    return terms.and(
        IntStream.range(0, variables.size())
            .mapToObj(i -> terms.eq(variables.get(i), values.get(i)))
            .toList());
  }

  /** Puts the location's literals for the counter. */
  public Substitution restriction(List<Term> location) {
    return new Substitution(terms, valuation(location));
  }

  private Map<Term, Term> valuation(List<Term> location) {
    Map<Term, Term> values = new HashMap<>();
    IntStream.range(0, counter.size()).forEach(i -> values.put(counter.get(i), location.get(i)));
    return values;
  }

  /** The edges from the location, loops first. Without a graph there is one, the whole step. */
  public List<Edge> edges(List<Term> location) {
    List<ControlFlow.Edge> own = graph.get(location);
    return edges.computeIfAbsent(
        location,
        first ->
            own == null
                ? List.of(new Edge(cofactor(location), Optional.empty(), this::primed))
                : own.stream()
                    .sorted(Comparator.comparing(edge -> edge.target() != edge.source()))
                    .map(edge -> edge(location, edge))
                    .toList());
  }

  private Term primed(Term term) {
    return unrolling.at(term, 1);
  }

  private Edge edge(List<Term> from, ControlFlow.Edge edge) {
    List<Term> target = location(edge.target());
    Substitution here = restriction(from);
    Map<Term, Term> values = valuation(target);
    Substitution after =
        new Substitution(
            terms,
            variable -> {
              Term update = edge.updates().get(variable);
              return values.getOrDefault(
                  variable, update == null ? primed(variable) : here.apply(update));
            });
    Term condition =
        terms.and(
            here.apply(terms.and(assumption, edge.guard())), after.apply(system.constraint()));
    return new Edge(condition, Optional.of(target), after);
  }

  /** The relation between a state at the location and the live part of its successor. */
  public Term step(List<Term> location) {
    return graph.containsKey(location)
        ? steps.computeIfAbsent(
            location, first -> terms.or(edges(location).stream().map(this::relation).toList()))
        : cofactor(location);
  }

  private Term relation(Edge edge) {
    List<Term> target = edge.target().orElseThrow();
    List<Term> live =
        system.current().stream()
            .filter(variable -> counter.contains(variable) || isLive(target, variable))
            .toList();
    return terms.and(
        edge.condition(),
        equations(
            live.stream().map(this::primed).toList(), live.stream().map(edge.after()).toList()));
  }

  /** One variable at a time, so that locations with a common prefix share most of the work. */
  private Term cofactor(List<Term> prefix) {
    Term known = steps.get(prefix);
    if (known == null) {
      int last = prefix.size() - 1;
      known =
          prefix.isEmpty()
              ? terms.and(assumption, unrolling.transition(0))
              : new Substitution(terms, Map.of(counter.get(last), prefix.get(last)))
                  .apply(cofactor(prefix.subList(0, last)));
      steps.put(List.copyOf(prefix), known);
    }
    return known;
  }
}
