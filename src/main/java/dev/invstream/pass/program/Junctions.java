package dev.invstream.pass.program;

import dev.invstream.term.Op;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/** The Boolean structure of a formula: negation normal form, with common conjuncts pulled out. */
final class Junctions {
  /** The truth table of six atoms. */
  private static final List<Long> COLUMNS =
      List.of(
          0xaaaaaaaaaaaaaaaaL,
          0xccccccccccccccccL,
          0xf0f0f0f0f0f0f0f0L,
          0xff00ff00ff00ff00L,
          0xffff0000ffff0000L,
          0xffffffff00000000L);

  private static final int MAX_VISITS = 100;

  private final Terms terms;

  /** Each formula's normal form, and its negation's. */
  private final Map<Term, List<Term>> normal = new HashMap<>();

  private final Map<Term, Term> factored = new HashMap<>();

  Junctions(Terms terms) {
    this.terms = terms;
  }

  /** An equivalent formula of conjunctions and disjunctions over literals. */
  Term normalize(Term formula) {
    return Walk.fold(
        Walk.fold(formula, normal, this::polarities).get(0),
        factored,
        (term, args) ->
            term.op() == Op.OR
                ? factor(args)
                : terms.rebuild(term, term.op() == Op.AND ? args : term.args()));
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
      case IMPLIES ->
          List.of(
              terms.or(args.get(0).get(1), args.get(1).get(0)),
              terms.and(args.get(0).get(0), args.get(1).get(1)));
      default -> List.of(term, terms.not(term));
    };
  }

  /** The disjunction with common conjuncts pulled out, and without cases that cover everything. */
  Term or(Term first, Term second) {
    return terms.and(
        Walk.conjuncts(factor(List.of(first, second))).stream()
            .filter(conjunct -> conjunct.op() != Op.OR || !isContradiction(terms.not(conjunct)))
            .toList());
  }

  /** Whether the Boolean structure alone shows that the formula cannot hold. It may miss one. */
  boolean isContradiction(Term formula) {
    Map<Term, Long> tables = new HashMap<>();
    Deque<Term> pending = new ArrayDeque<>(List.of(formula));
    for (int visits = 0; !pending.isEmpty(); visits++) {
      Term term = pending.pop();
      if (term.op() == Op.AND || term.op() == Op.OR || term.op() == Op.NOT) {
        pending.addAll(term.args());
      } else if (!tables.containsKey(term) && tables.size() < COLUMNS.size()) {
        tables.put(term, term.isConst() ? (term.isTrue() ? -1L : 0L) : COLUMNS.get(tables.size()));
      }
      if (visits > MAX_VISITS
          || (!tables.containsKey(term)
              && term.op() != Op.AND
              && term.op() != Op.OR
              && term.op() != Op.NOT)) {
        return propagate(normalize(formula)).isFalse();
      }
    }
    return Walk.<Long>fold(
            formula,
            tables,
            (term, args) ->
                term.op() == Op.NOT
                    ? ~args.get(0)
                    : args.stream()
                        .reduce((a, b) -> term.op() == Op.AND ? a & b : a | b)
                        .orElseThrow())
        == 0;
  }

  private Term factor(List<Term> disjuncts) {
    List<Set<Term>> parts =
        disjuncts.stream()
            .<Set<Term>>map(disjunct -> new LinkedHashSet<>(Walk.conjuncts(disjunct)))
            .toList();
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
          values.put(
              conjunct.op() == Op.NOT ? conjunct.arg(0) : conjunct,
              terms.bool(conjunct.op() != Op.NOT));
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
