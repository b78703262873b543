package dev.invstream.pass.program;

import dev.invstream.system.Definitions;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns branching assignments back into functions: {@code (g and v = a) or (h and v = b)} becomes
 * {@code (g or h) and v = if g then a else b}, with a new input to choose where g and h can both
 * hold. Slicing can then follow real dependencies, and gates see a multiplexer, not a relation.
 */
final class Assignments {
  private final Terms terms;
  private final Junctions junctions;
  private final Set<Term> locals;
  private final Predicate<Term> isTemporary;

  /** {@code locals} may be defined, and gets the new inputs. Temporaries may vanish altogether. */
  Assignments(Terms terms, Junctions junctions, Set<Term> locals, Predicate<Term> isTemporary) {
    this.terms = terms;
    this.junctions = junctions;
    this.locals = locals;
    this.isTemporary = isTemporary;
  }

  /** For a formula in normal form, one with the same solutions for all but the temporaries. */
  Term lift(Term formula) {
    Map<Term, Set<Term>> outside = temporariesOutside(formula);
    return Walk.fold(
        formula,
        new HashMap<>(),
        (term, args) ->
            term.op() == Op.OR
                ? merge(args, outside.getOrDefault(term, Set.of()))
                : terms.rebuild(term, term.op() == Op.AND ? args : term.args()));
  }

  /** For each disjunction, its temporaries that something conjoined with it mentions too. */
  private Map<Term, Set<Term>> temporariesOutside(Term formula) {
    Map<Term, Set<Term>> inside = new HashMap<>();
    Walk.fold(
        formula,
        inside,
        (term, below) -> {
          Set<Term> all = term.isVar() && isTemporary.test(term) ? Set.of(term) : Set.of();
          for (Set<Term> part : below) {
            all =
                part.containsAll(all)
                    ? part
                    : all.containsAll(part)
                        ? all
                        : Stream.concat(all.stream(), part.stream()).collect(Collectors.toSet());
          }
          return all;
        });
    Map<Term, Set<Term>> outside = new HashMap<>();
    List<Term> parentsFirst = new ArrayList<>(inside.keySet());
    parentsFirst.sort(Comparator.reverseOrder());
    for (Term term : parentsFirst) {
      Set<Term> shared = new HashSet<>(outside.getOrDefault(term, Set.of()));
      Set<Term> seen = new HashSet<>();
      for (Term arg : term.op() == Op.AND ? term.args() : List.<Term>of()) {
        inside.getOrDefault(arg, Set.of()).stream()
            .filter(variable -> !seen.add(variable))
            .forEach(shared::add);
      }
      for (Term arg : shared.isEmpty() ? List.<Term>of() : term.args()) {
        if (arg.op() == Op.AND || arg.op() == Op.OR) {
          inside.getOrDefault(arg, Set.of()).stream()
              .filter(shared::contains)
              .forEach(outside.computeIfAbsent(arg, unseen -> new HashSet<>())::add);
        }
      }
    }
    return outside;
  }

  private Term merge(List<Term> branches, Set<Term> outside) {
    Predicate<Term> own = variable -> isTemporary.test(variable) && !outside.contains(variable);
    return branches.stream()
        .map(branch -> terms.and(Definitions.exhaust(terms, branch, own).rest()))
        .reduce(this::merge)
        .orElseThrow();
  }

  private Term merge(Term first, Term second) {
    Set<Term> common = equated(first);
    common.retainAll(equated(second));
    if (common.isEmpty()) {
      return junctions.or(first, second);
    }
    Definitions then = Definitions.exhaust(terms, first, common::contains);
    Definitions otherwise = Definitions.exhaust(terms, second, then.values()::containsKey);
    if (otherwise.values().size() < then.values().size()) {
      then = Definitions.exhaust(terms, first, otherwise.values()::containsKey);
    }
    if (!then.values().keySet().equals(otherwise.values().keySet())) {
      return junctions.or(first, second);
    }
    Term g = terms.and(then.rest());
    Term h = terms.and(otherwise.rest());
    Term taken =
        junctions.isContradiction(terms.and(g, h))
            ? g
            : terms.and(g, terms.or(choice(first, second), terms.not(h)));
    List<Term> parts = new ArrayList<>(List.of(junctions.or(g, h)));
    for (Map.Entry<Term, Term> entry : then.values().entrySet()) {
      parts.add(
          terms.eq(
              entry.getKey(),
              terms.ite(
                  taken,
                  entry.getValue(),
                  Objects.requireNonNull(otherwise.values().get(entry.getKey())))));
    }
    return terms.and(parts);
  }

  private Term choice(Term first, Term second) {
    Term input = terms.var("choice|" + first.id() + "|" + second.id(), Sort.BOOL);
    locals.add(input);
    return input;
  }

  /** The locals that stand in an equation of the branch, outside any other operator. */
  private Set<Term> equated(Term branch) {
    Set<Term> found = new HashSet<>();
    for (Term conjunct : Walk.conjuncts(branch)) {
      if (conjunct.op() == Op.EQ) {
        found.addAll(
            conjunct.arg(0).sort().isNumeric()
                ? Linear.difference(conjunct.arg(0), conjunct.arg(1)).coefficients().keySet()
                : conjunct.args());
      }
    }
    found.retainAll(locals);
    return found;
  }
}
