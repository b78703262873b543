package dev.invstream.engine;

import dev.invstream.system.ControlFlow;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A system cut up by its program counter. A location is a literal for each variable of the counter,
 * so a system without one has a single location, the empty list. For one thread.
 */
public final class ProgramLocations {
  private final Terms terms;
  private final Optional<ControlFlow> flow;
  private final List<Term> counter;
  private final Map<List<Term>, List<Boolean>> keys = new HashMap<>();
  private final Map<List<Term>, Term> steps = new HashMap<>();

  /** Only states that satisfy {@code assumption} have a successor. */
  public ProgramLocations(TransitionSystem system, Optional<ControlFlow> flow, Term assumption) {
    this.flow = flow;
    terms = system.terms();
    counter = List.copyOf(Walk.variables(flow.map(ControlFlow::counter).orElse(List.of())));
    steps.put(
        List.of(), terms.and(system.constraint(), assumption, new Unrolling(system).transition(0)));
  }

  public List<Term> counter() {
    return counter;
  }

  /** Whether a state variable outside the counter can matter at the location. */
  public boolean isLive(List<Term> location, Term variable) {
    return flow.isEmpty() || flow.get().isLive(keys.computeIfAbsent(location, this::key), variable);
  }

  private List<Boolean> key(List<Term> location) {
    return restriction(location).applyAll(flow.orElseThrow().counter()).stream()
        .map(Term::isTrue)
        .toList();
  }

  /** That the counter is at the location. */
  public Term isAt(List<Term> location) {
    return terms.and(
        IntStream.range(0, counter.size())
            .mapToObj(i -> terms.eq(counter.get(i), location.get(i)))
            .toList());
  }

  /** Puts the location's literals for the counter. */
  public Substitution restriction(List<Term> location) {
    Map<Term, Term> values = new HashMap<>();
    IntStream.range(0, counter.size()).forEach(i -> values.put(counter.get(i), location.get(i)));
    return new Substitution(terms, values);
  }

  /**
   * The part of the relation that leaves the location. It is cut out one variable of the counter at
   * a time, so that locations with a common prefix share most of the work.
   */
  public Term step(List<Term> location) {
    Term known = steps.get(location);
    if (known == null) {
      int last = location.size() - 1;
      known =
          new Substitution(terms, Map.of(counter.get(last), location.get(last)))
              .apply(step(location.subList(0, last)));
      steps.put(List.copyOf(location), known);
    }
    return known;
  }
}
