package dev.invstream.pass.program;

import dev.invstream.system.Definitions;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Removes variables that are existentially quantified and constrain nothing: those that each way of
 * satisfying the formula meets at most once, in a literal that some value of theirs satisfies.
 */
final class Existentials {
  private final Terms terms;
  private final Junctions junctions;
  private final Map<Term, Integer> numbers = new HashMap<>();
  private final Map<Term, Occurrences> occurrences = new HashMap<>();

  /** The variables in a formula, and those of them that are not free to satisfy it. */
  private record Occurrences(BitSet all, BitSet bound) {}

  Existentials(Terms terms, Junctions junctions) {
    this.terms = terms;
    this.junctions = junctions;
  }

  /** A formula equivalent to the given one with the removable variables quantified, over fewer. */
  Term remove(Term formula, Predicate<Term> removable) {
    Term current = formula;
    while (true) {
      current =
          junctions.normalize(terms.and(Definitions.extract(terms, current, removable).rest()));
      Occurrences root = Walk.fold(current, occurrences, this::count);
      BitSet free = new BitSet();
      Walk.variables(current).stream()
          .filter(removable)
          .forEach(variable -> free.set(number(variable)));
      free.andNot(root.bound());
      if (free.isEmpty()) {
        return current;
      }
      current =
          Walk.fold(
              current,
              new HashMap<>(),
              (term, args) -> {
                if (term.op() == Op.AND || term.op() == Op.OR) {
                  return terms.rebuild(term, args);
                }
                return term.sort().isBool()
                        && Objects.requireNonNull(occurrences.get(term)).all().intersects(free)
                    ? terms.bool(true)
                    : term;
              });
    }
  }

  private int number(Term variable) {
    return numbers.computeIfAbsent(variable, unseen -> numbers.size());
  }

  private Occurrences count(Term term, List<Occurrences> args) {
    BitSet all = new BitSet();
    BitSet bound = new BitSet();
    if (term.isVar()) {
      all.set(number(term));
    }
    for (Occurrences arg : args) {
      if (term.op() != Op.OR && all.intersects(arg.all())) {
        BitSet twice = (BitSet) all.clone();
        twice.and(arg.all());
        bound.or(twice);
      }
      all.or(arg.all());
      bound.or(arg.bound());
    }
    if (term.sort().isBool() && term.op() != Op.AND && term.op() != Op.OR) {
      BitSet unable = (BitSet) all.clone();
      solvers(term).forEach(variable -> unable.clear(number(variable)));
      bound.or(unable);
    }
    return new Occurrences(all, bound);
  }

  /** The variables that can make a literal true whatever the others are, if they occur once. */
  private static List<Term> solvers(Term literal) {
    Term atom = literal.op() == Op.NOT ? literal.arg(0) : literal;
    if (atom.op() != Op.EQ && atom.op() != Op.LE && atom.op() != Op.LT) {
      return atom.isVar() ? List.of(atom) : List.of();
    } else if (!atom.arg(0).sort().isNumeric()) {
      // A declared sort may have a single element, and then nothing differs.
      boolean stuck = atom != literal && !atom.arg(0).sort().uninterpreted().isEmpty();
      return atom.args().stream().filter(side -> side.isVar() && !stuck).toList();
    }
    Linear form = Linear.difference(atom.arg(0), atom.arg(1));
    return form.coefficients().keySet().stream()
        .filter(summand -> summand.isVar() && (literal.op() != Op.EQ || form.solvableFor(summand)))
        .toList();
  }
}
