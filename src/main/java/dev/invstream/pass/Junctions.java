package dev.invstream.pass;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.function.IntFunction;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import dev.invstream.term.Op;
import java.util.Set;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
/** The Boolean structure of a formula: negation normal form, with common conjuncts pulled out. */
final class Junctions {
  private final Terms terms;

  /** Each formula's normal form, and its negation's. */
  private final Map<Term, List<Term>> normal = new HashMap<>();

  private final Map<Term, Term> factored = new HashMap<>();

  Junctions(Terms terms) {
    this.terms = terms;
  }

  /** An equivalent formula of conjunctions and disjunctions over literals. */
  Term normalize(Term formula) {
    return Walk.fold(Walk.fold(formula, normal, this::polarities).get(0), factored, (term, args) -> term.op() == Op.OR ? factor(args) : terms.rebuild(term, term.op() == Op.AND ? args : term.args()));
  }

  private List<Term> polarities(Term term, List<List<Term>> args) {
    if (!term.sort().isBool()) {
      return List.of(term, term);
    }
    IntFunction<List<Term>> side = polarity -> args.stream().map(arg -> arg.get(polarity)).toList();
    return switch (term.op()) {
      case NOT -> List.of(args.get(0).get(1), args.get(0).get(0));
      case AND -> List.of(terms.and(side.apply(0)), terms.or(side.apply(1)));
      case OR -> List.of(terms.or(side.apply(0)), terms.and(side.apply(1)));
      case IMPLIES -> List.of(terms.or(args.get(0).get(1), args.get(1).get(0)), terms.and(args.get(0).get(0), args.get(1).get(1)));
      default -> List.of(term, terms.not(term));
    };
  }

  private Term factor(List<Term> disjuncts) {
    List<Set<Term>> parts = disjuncts.stream().<Set<Term>>map(disjunct -> new LinkedHashSet<>(Walk.conjuncts(disjunct))).toList();
    Set<Term> common = new LinkedHashSet<>(parts.get(0));
    parts.forEach(common::retainAll);
    if (common.isEmpty()) {
      return terms.or(disjuncts);
    }
    parts.forEach(part -> part.removeAll(common));
    common.add(terms.or(parts.stream().map(terms::and).toList()));
    return terms.and(common);
  }

  /** Uses the top-level literals of a formula in its other conjuncts, until nothing changes. */
  Term propagate(Term formula) {
    Term current = formula;
    while (true) {
      List<Term> units = new ArrayList<>();
      List<Term> others = new ArrayList<>();
      Map<Term, Term> values = new HashMap<>();
      for (Term conjunct : Walk.conjuncts(current)) {
        (conjunct.op() == Op.OR ? others : units).add(conjunct);
        if (conjunct.op() != Op.OR && !conjunct.isConst()) {
          values.put(conjunct.op() == Op.NOT ? conjunct.arg(0) : conjunct, terms.bool(conjunct.op() != Op.NOT));
        }
      }
      List<Term> simpler = new Substitution(terms, values).applyAll(others);
      units.addAll(simpler);
      current = terms.and(units);
      if (simpler.equals(others)) {
        return current;
      }
    }
  }
}
