package dev.invstream.system;

import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Copies of a system's variables for the steps 0, 1, 2 and so on. Step 0 is the current state and
 * the inputs themselves, and the state of step 1 is the next state. For one thread.
 */
public final class Unrolling {
  private final TransitionSystem system;
  private final Map<Term, Term> nextOf = new HashMap<>();
  private final Map<Term, Term> currentOf = new HashMap<>();
  private final Set<Term> inputs;
  private final List<Substitution> steps = new ArrayList<>();

  public Unrolling(TransitionSystem system) {
    this.system = system;
    this.inputs = new HashSet<>(system.inputs());
    for (StateVariable variable : system.state()) {
      nextOf.put(variable.current(), variable.next());
      currentOf.put(variable.next(), variable.current());
    }
  }

  /** The term with its current state and inputs at {@code step} and its next state one later. */
  public Term at(Term term, int step) {
    if (step == 0) {
      return term;
    }
    while (steps.size() < step) {
      int index = steps.size() + 1;
      steps.add(new Substitution(system.terms(), variable -> copy(variable, index)));
    }
    return steps.get(step - 1).apply(term);
  }

  /** The move from {@code step} to the step after it, with the constraint in the latter. */
  public Term transition(int step) {
    return system.terms().and(at(system.trans(), step), at(system.constraint(), step + 1));
  }

  private Term copy(Term variable, int step) {
    Term current = currentOf.get(variable);
    if (current != null) {
      return named(current, step + 1);
    }
    Term next = nextOf.get(variable);
    if (next != null) {
      return step == 1 ? next : named(variable, step);
    }
    return inputs.contains(variable) ? named(variable, step) : variable;
  }

  /** The same in every unrolling, so that engines share the copies' memory. */
  private Term named(Term variable, int step) {
    return system.terms().var(variable.name() + "|@" + step, variable.sort());
  }
}
