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
 * A program counter spelt in Boolean state variables.
 *
 * @param live for each known value of the counter, the other state variables that matter there
 */
public record ControlFlow(List<Term> counter, Map<List<Boolean>, Set<Term>> live) {
  private static final int MAX_BITS = 16;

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
