package dev.invstream.certify;

import dev.invstream.solver.Solver;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.eval.Interpretation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A solver's current model, read symbol by symbol so that it can be evaluated on our side. */
final class SolverModel implements Interpretation {
  /** An array that the solver cannot spell is read cell by cell up to this width of its index. */
  private static final int MAX_INDEX_BITS = 8;

  private final Terms terms;
  private final Solver solver;

  /** A term for each element met so far. */
  private final Map<Sort, List<Term>> elements = new HashMap<>();

  SolverModel(Terms terms, Solver solver) {
    this.terms = terms;
    this.solver = solver;
  }

  @Override
  public @Nullable Term value(Term symbol) {
    if (symbol.sort() instanceof Sort.Uninterpreted) {
      return element(symbol);
    }
    Term spelt = solver.value(symbol).orElse(null);
    return spelt == null && symbol.sort() instanceof Sort.Array sort ? table(symbol, sort) : spelt;
  }

  private @Nullable Term element(Term term) {
    List<Term> met = elements.computeIfAbsent(term.sort(), sort -> new ArrayList<>());
    for (Term other : met) {
      Term same = solver.value(terms.eq(term, other)).orElse(null);
      if (same == null || !same.isFalse()) {
        return same != null && same.isTrue() ? other : null;
      }
    }
    met.add(term);
    return term;
  }

  private @Nullable Term table(Term array, Sort.Array sort) {
    Sort index = sort.index();
    int bits = index instanceof Sort.BitVec word ? word.width() : index.isBool() ? 1 : 0;
    if (bits == 0 || bits > MAX_INDEX_BITS) {
      return null;
    }
    List<Term> cells = new ArrayList<>();
    for (int i = 0; i < 1 << bits; i++) {
      Term cell = value(terms.apply(Op.SELECT, array, terms.constant(Rational.of(i), index)));
      if (cell == null) {
        return null;
      }
      cells.add(cell);
    }
    return terms.table(sort, cells);
  }
}
