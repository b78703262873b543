package dev.invstream.system;

import dev.invstream.term.Linear;
import dev.invstream.term.Op;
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
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A formula taken apart into definitions {@code variable = term} and a rest. No definition's term
 * mentions a defined variable, and neither does the rest.
 *
 * @param rest the conjuncts that define nothing
 */
public record Definitions(Map<Term, Term> values, List<Term> rest) {
  /** Reads definitions of the {@code definable} variables off the top-level conjuncts. */
  public static Definitions extract(Terms terms, Term formula, Predicate<Term> definable) {
    Map<Term, Term> raw = new LinkedHashMap<>();
    List<Term> rest = new ArrayList<>();
    for (Term conjunct : Walk.conjuncts(formula)) {
      if (!define(
          terms,
          conjunct,
          variable -> definable.test(variable) && !raw.containsKey(variable),
          raw)) {
        rest.add(conjunct);
      }
    }
    if (raw.isEmpty()) {
      return new Definitions(raw, rest);
    }
    Map<Term, Term> values =
        Walk.anyMatch(raw.values(), term -> term.isVar() && raw.containsKey(term))
            ? resolve(terms, raw, rest)
            : raw;
    List<Term> remaining = new Substitution(terms, values).applyAll(rest);
    return new Definitions(values, Walk.conjuncts(terms.and(remaining)));
  }

  /** The next-state functions of a system, and the rest of its relation. */
  public static Definitions ofNextState(TransitionSystem system) {
    Set<Term> next = system.state().stream().map(StateVariable::next).collect(Collectors.toSet());
    return extract(system.terms(), system.trans(), next::contains);
  }

  /** Like {@link #extract}, and again on the rest, until that defines nothing. */
  public static Definitions exhaust(Terms terms, Term formula, Predicate<Term> definable) {
    Definitions last = extract(terms, formula, definable);
    Map<Term, Term> values = new LinkedHashMap<>();
    while (!last.values.isEmpty()) {
      Substitution inline = new Substitution(terms, last.values);
      values.replaceAll((variable, value) -> inline.apply(value));
      values.putAll(last.values);
      last = extract(terms, terms.and(last.rest), definable);
    }
    return new Definitions(values, last.rest);
  }

  private static boolean define(
      Terms terms, Term conjunct, Predicate<Term> open, Map<Term, Term> raw) {
    boolean negated = conjunct.op() == Op.NOT;
    Term atom = negated ? conjunct.arg(0) : conjunct;
    if (atom.isVar() && open.test(atom)) {
      raw.put(atom, terms.bool(!negated));
      return true;
    }
    if (atom.op() != Op.EQ || (negated && !atom.arg(0).sort().isBool())) {
      return false;
    }
    for (int side = 0; side < 2; side++) {
      if (atom.arg(side).isVar() && open.test(atom.arg(side))) {
        raw.put(atom.arg(side), negated ? terms.not(atom.arg(1 - side)) : atom.arg(1 - side));
        return true;
      }
    }
    if (!atom.arg(0).sort().isNumeric()) {
      return false;
    }
    Linear difference = Linear.difference(atom.arg(0), atom.arg(1));
    for (Term summand : difference.coefficients().keySet()) {
      if (summand.isVar() && open.test(summand) && difference.solvableFor(summand)) {
        raw.put(summand, difference.solve(summand).toTerm(terms, summand.sort()));
        return true;
      }
    }
    return false;
  }

  /** Expands the definitions in each other. One that closes a cycle goes back to the rest. */
  private static Map<Term, Term> resolve(Terms terms, Map<Term, Term> raw, List<Term> rest) {
    Map<Term, Term> expanded = new HashMap<>();
    Set<Term> entered = new HashSet<>();
    Set<Term> cyclic = new LinkedHashSet<>();
    Deque<Term> stack = new ArrayDeque<>(raw.keySet());
    while (!stack.isEmpty()) {
      Term term = stack.element();
      Term definition = cyclic.contains(term) ? null : raw.get(term);
      List<Term> needs = definition != null ? List.of(definition) : term.args();
      if (expanded.containsKey(term)) {
        stack.pop();
      } else if (needs.stream().allMatch(expanded::containsKey)) {
        List<Term> results = needs.stream().map(expanded::get).toList();
        expanded.put(
            stack.pop(), definition != null ? results.get(0) : terms.rebuild(term, results));
      } else if (definition != null && !entered.add(term)) {
        cyclic.add(term);
      } else {
        needs.stream().filter(need -> !expanded.containsKey(need)).forEach(stack::push);
      }
    }
    Map<Term, Term> values = new LinkedHashMap<>();
    raw.forEach(
        (variable, definition) -> {
          if (cyclic.contains(variable)) {
            rest.add(terms.eq(variable, definition));
          } else {
            values.put(variable, Objects.requireNonNull(expanded.get(variable)));
          }
        });
    return values;
  }
}
