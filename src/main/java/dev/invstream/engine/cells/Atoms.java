package dev.invstream.engine.cells;

import dev.invstream.system.Definitions;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a system says in comparisons, assignments and writes, free of choices and with the next
 * state read as the current one. Nothing here need be true: it is the stuff of predicates.
 */
final class Atoms {
  /** {@code array[index] := value}, in some case. */
  record Write(Term array, Term index, Term value) {}

  /** {@code variable := value}, in some case. */
  record Assignment(Term variable, Term value) {}

  final Set<Term> ofClaim = new LinkedHashSet<>();
  final Set<Term> ofInit = new LinkedHashSet<>();
  final Set<Term> ofStep = new LinkedHashSet<>();
  final Set<Write> writes = new LinkedHashSet<>();
  final Set<Assignment> assignments = new LinkedHashSet<>();

  /** The indices of all reads and writes. */
  final Set<Term> accessed = new LinkedHashSet<>();

  private final Terms terms;
  private final Reads reads;
  private final Map<Term, Term> currentOf = new HashMap<>();
  private final Substitution unprime;
  private final List<Term> carried;

  Atoms(TransitionSystem system, Term claim) {
    terms = system.terms();
    reads = new Reads(terms);
    carried = system.carried();
    system.state().forEach(variable -> currentOf.put(variable.next(), variable.current()));
    unprime = new Substitution(terms, currentOf);
    collect(claim, ofClaim);
    collect(system.init(), ofInit);
    collect(terms.and(system.trans(), system.constraint(), terms.and(system.hints())), ofStep);
  }

  /** The comparisons of scalars in a formula, and its Boolean variables and reads. */
  static List<Term> in(Term formula) {
    return Walk.subterms(List.of(formula)).stream().filter(Atoms::isAtom).toList();
  }

  private static boolean isAtom(Term term) {
    return switch (term.op()) {
      case VAR, SELECT, APPLY -> term.sort().isBool();
      case EQ, LE, LT, BVULE, BVULT, BVSLE, BVSLT ->
          term.arg(0).sort().isScalar() && !term.arg(0).sort().isBool();
      default -> false;
    };
  }

  private void collect(Term formula, Set<Term> atoms) {
    for (Term term : Walk.subterms(List.of(formula))) {
      if (isAtom(term)) {
        for (Term atom : cases(term)) {
          Definitions.extract(terms, atom, currentOf::containsKey)
              .values()
              .forEach(
                  (next, value) ->
                      assignments.add(new Assignment(unprime.apply(next), plain(value))));
          atoms.add(plain(atom));
        }
      } else if (Reads.isArrayEquation(term)) {
        equate(term, atoms);
      }
      if (term.op() == Op.SELECT || term.op() == Op.STORE) {
        cases(term.arg(1)).forEach(index -> accessed.add(plain(index)));
      }
    }
  }

  /** A write on either side may end up in an array of either side. */
  private void equate(Term equation, Set<Term> atoms) {
    Set<Term> parts = Reads.spine(equation.arg(0));
    parts.addAll(Reads.spine(equation.arg(1)));
    List<Term> arrays = parts.stream().map(unprime).filter(carried::contains).distinct().toList();
    if (arrays.isEmpty()) {
      arrays = carried.stream().filter(any -> any.sort().equals(equation.arg(0).sort())).toList();
    }
    Term any = terms.bound("any", ((Sort.Array) equation.arg(0).sort()).index());
    for (Term part : parts) {
      for (Term array : arrays) {
        if (part.op() == Op.STORE) {
          write(array, part.arg(1), part.arg(2), atoms);
        } else if (part.op() == Op.CONST_ARRAY || (part.isVar() && unprime.apply(part) != array)) {
          accessed.add(any);
          write(array, any, terms.apply(Op.SELECT, part, any), atoms);
        }
      }
    }
  }

  private void write(Term array, Term index, Term value, Set<Term> atoms) {
    for (Term where : cases(index)) {
      for (Term what : cases(value)) {
        Write write = new Write(array, plain(where), plain(what));
        writes.add(write);
        atoms.addAll(in(terms.eq(terms.apply(Op.SELECT, array, write.index()), write.value())));
      }
    }
  }

  private Term plain(Term term) {
    return normal(terms, unprime.apply(term));
  }

  /** With its integer sums in one form, so that equal indices are the same term. */
  static Term normal(Terms terms, Term term) {
    return Walk.<Term>fold(
        term,
        new HashMap<>(),
        (part, args) -> {
          Term rebuilt = terms.rebuild(part, args);
          return rebuilt.op() == Op.ADD && rebuilt.sort().isInt()
              ? Linear.of(rebuilt).toTerm(terms, Sort.INT)
              : rebuilt;
        });
  }

  /** The small ones among the terms that result when each choice goes one way or the other. */
  private List<Term> cases(Term term) {
    List<Term> found = new ArrayList<>();
    Set<Term> seen = new HashSet<>();
    Deque<Term> open = new ArrayDeque<>(List.of(reads.push(term)));
    while (!open.isEmpty() && seen.size() < 2 * Tuning.USED.cases()) {
      Term next = open.remove();
      List<Term> parts = seen.add(next) ? Walk.nearest(next, Tuning.USED.atomSize()) : List.of();
      Optional<Term> choice = parts.stream().filter(part -> part.op() == Op.ITE).findFirst();
      if (choice.isPresent()) {
        for (Term branch : choice.get().args().subList(1, 3)) {
          open.add(new Substitution(terms, Map.of(choice.get(), branch)).apply(next));
        }
      } else if (!parts.isEmpty() && parts.size() < Tuning.USED.atomSize()) {
        found.add(next);
      }
    }
    return found;
  }
}
