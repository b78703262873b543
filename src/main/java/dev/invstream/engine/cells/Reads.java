package dev.invstream.engine.cells;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;

/** Moves reads through writes and choices, until they read variables. For one thread. */
final class Reads {
  private final Terms terms;
  private final Map<Term, Term> pushed = new HashMap<>();
  private final Map<Term, Map<Term, Term>> byIndex = new HashMap<>();

  Reads(Terms terms) {
    this.terms = terms;
  }

  /** Whether the sort is an array from scalars to scalars. */
  static boolean isFlat(Sort sort) {
    return sort instanceof Sort.Array array
        && array.index().isScalar()
        && array.element().isScalar();
  }

  static boolean isArrayEquation(Term term) {
    return term.op() == Op.EQ && isFlat(term.arg(0).sort());
  }

  /** The reads in the formulas, outside quantifiers' reach. */
  static List<Term> in(Collection<Term> formulas) {
    return Walk.subterms(formulas).stream()
        .filter(term -> term.op() == Op.SELECT && !term.mentionsBound())
        .toList();
  }

  static List<Term> indicesIn(Collection<Term> formulas) {
    return in(formulas).stream().map(read -> read.arg(1)).distinct().toList();
  }

  /** The array and those that it is made from by writes and choices, oldest first. */
  static SortedSet<Term> spine(Term array) {
    SortedSet<Term> found = new TreeSet<>();
    Deque<Term> open = new ArrayDeque<>(List.of(array));
    while (!open.isEmpty()) {
      Term next = open.pop();
      if (found.add(next) && (next.op() == Op.STORE || next.op() == Op.ITE)) {
        next.args().stream().filter(part -> part.sort().equals(array.sort())).forEach(open::push);
      }
    }
    return found;
  }

  Term push(Term term) {
    return Walk.fold(
        term,
        pushed,
        (part, args) ->
            part.op() == Op.SELECT ? cell(args.get(0), args.get(1)) : terms.rebuild(part, args));
  }

  /** The value of the array at the index. */
  Term cell(Term array, Term index) {
    Map<Term, Term> values = byIndex.computeIfAbsent(index, unseen -> new HashMap<>());
    for (Term part : spine(array)) {
      if (!values.containsKey(part)) {
        values.put(
            part,
            switch (part.op()) {
              case STORE ->
                  terms.ite(terms.eq(index, part.arg(1)), part.arg(2), known(values, part.arg(0)));
              case ITE ->
                  terms.ite(part.arg(0), known(values, part.arg(1)), known(values, part.arg(2)));
              default -> terms.apply(Op.SELECT, part, index);
            });
      }
    }
    return known(values, array);
  }

  private static Term known(Map<Term, Term> values, Term array) {
    return Objects.requireNonNull(values.get(array));
  }
}
