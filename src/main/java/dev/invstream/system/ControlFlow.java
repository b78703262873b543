package dev.invstream.system;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A program counter and, where it could be made explicit, the graph of its values.
 *
 * @param counter predicates whose values tell the location: Boolean state variables, or equations
 *     between a number or a word and each of its values
 * @param live for each known valuation of those, the other state variables that matter there
 * @param locations all that a run can visit, the initial one first; none if they are not known
 * @param edges all steps between those: each step of the system satisfies the relation of one
 */
public record ControlFlow(
    List<Term> counter,
    Map<List<Boolean>, Set<Term>> live,
    List<Location> locations,
    List<Edge> edges) {
  private static final int MAX_BITS = 16;

  /**
   * A value of the program counter.
   *
   * @param key the values of the counter's predicates
   * @param values the literal of each of the counter's variables
   * @param condition that the current state is here
   */
  public record Location(List<Boolean> key, Map<Term, Term> values, Term condition) {}

  /**
   * A step between two locations, given by their indices.
   *
   * @param relation over the current state, the inputs and the next state, the counter included
   * @param guard what the relation asks of the data and the inputs
   * @param updates the next value of each variable that is live in the target, over the same
   */
  public record Edge(int source, int target, Term relation, Term guard, Map<Term, Term> updates) {}

  /** A counter without a graph. */
  public ControlFlow(List<Term> counter, Map<List<Boolean>, Set<Term>> live) {
    this(counter, live, List.of(), List.of());
  }

  /**
   * The Booleans that the initial condition fixes and no next-state function defines, if there are
   * few. That is how translators of programs write a counter.
   */
  public static Optional<ControlFlow> guess(TransitionSystem system) {
    Set<Term> defined = new HashSet<>();
    for (Term conjunct : Walk.conjuncts(system.trans())) {
      defined.addAll(
          conjunct.op() == Op.EQ || conjunct.op() == Op.NOT ? conjunct.args() : List.of(conjunct));
    }
    Set<Term> fixed =
        Walk.conjuncts(system.init()).stream()
            .map(conjunct -> conjunct.op() == Op.NOT ? conjunct.arg(0) : conjunct)
            .collect(Collectors.toSet());
    List<Term> counter =
        system.state().stream()
            .filter(
                variable ->
                    fixed.contains(variable.current()) && !defined.contains(variable.next()))
            .map(StateVariable::current)
            .toList();
    return counter.isEmpty() || counter.size() > MAX_BITS
        ? Optional.empty()
        : Optional.of(new ControlFlow(counter, Map.of()));
  }

  /** Whether the variable can matter at the location. */
  public boolean isLive(List<Boolean> location, Term variable) {
    Set<Term> known = live.get(location);
    return known == null || known.contains(variable);
  }
}
