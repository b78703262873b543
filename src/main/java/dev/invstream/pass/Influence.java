package dev.invstream.pass;

import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What can influence a term: its subterms, the next-state functions of its variables, and the
 * conditions on them. A condition on the next state bears only on the next state and the inputs in
 * it, while a guard, which mentions no next state, bears on all that it mentions.
 */
public final class Influence {
  private final Map<Term, Term> successors = new HashMap<>();
  private final Set<Term> chosen = new HashSet<>();
  private final Set<Term> conditions;
  private final Set<Term> readsNext = new HashSet<>();
  private final Map<Term, List<Term>> parents = new HashMap<>();

  /** {@code functions} are by next-state variable, and {@code conditions} hold in every step. */
  Influence(TransitionSystem system, Map<Term, Term> functions, List<Term> conditions) {
    this(conditions);
    chosen.addAll(system.inputs());
    for (StateVariable variable : system.state()) {
      successors.put(variable.current(), functions.getOrDefault(variable.next(), variable.next()));
      chosen.add(variable.next());
      readsNext.add(variable.next());
    }
    Walk.subterms(conditions).stream()
        .filter(term -> term.args().stream().anyMatch(readsNext::contains))
        .forEachOrdered(readsNext::add);
  }

  /** For conditions on a single state. */
  Influence(List<Term> conditions) {
    this.conditions = new HashSet<>(conditions);
    for (Term term : Walk.subterms(conditions)) {
      term.args().forEach(arg -> parents.computeIfAbsent(arg, key -> new ArrayList<>()).add(term));
    }
  }

  /** The terms that can influence the roots, in time linear in their number and the conditions. */
  Set<Term> on(Collection<Term> roots) {
    Set<Term> cone = new HashSet<>();
    Set<Term> aboveChosen = new HashSet<>();
    Set<Term> aboveOthers = new HashSet<>();
    Deque<Term> pending = new ArrayDeque<>(roots);
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if (cone.add(term)) {
        Term successor = successors.get(term);
        pending.addAll(successor == null ? term.args() : List.of(successor));
        if (term.isVar()) {
          climb(term, chosen.contains(term) ? aboveChosen : aboveOthers, pending);
        }
      }
    }
    return cone;
  }

  /** Whether a condition, or a part of one, mentions no next state. */
  boolean isGuard(Term term) {
    return !readsNext.contains(term);
  }

  private void climb(Term variable, Set<Term> seen, Deque<Term> found) {
    Deque<Term> pending = new ArrayDeque<>(List.of(variable));
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if ((chosen.contains(variable) || isGuard(term)) && seen.add(term)) {
        pending.addAll(parents.getOrDefault(term, List.of()));
        if (conditions.contains(term)) {
          found.push(term);
        }
      }
    }
  }

  /** Whether the term's own operator takes arithmetic beyond what solvers decide. */
  public static boolean isNonLinear(Term term) {
    return switch (term.op()) {
      case MUL -> term.args().stream().filter(factor -> !factor.isConst()).count() > 1;
      case DIV, IDIV, MOD -> !term.arg(1).isConst();
      default -> false;
    };
  }
}
