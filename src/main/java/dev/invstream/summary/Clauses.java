package dev.invstream.summary;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Takes formulas apart into clauses. A guard is distributed over the conjunction that it guards,
 * and nothing else is multiplied out.
 */
final class Clauses {
  private final Terms terms;
  private final Literals literals;
  private final int nesting;

  Clauses(Terms terms, Literals literals, int nesting) {
    this.terms = terms;
    this.literals = literals;
    this.nesting = nesting;
  }

  List<Clause> of(List<Term> formulas) {
    List<Clause> found = new ArrayList<>();
    formulas.forEach(formula -> read(Clause.FALSE, formula, nesting, found));
    return found;
  }

  /** Adds the clauses of {@code around || formula}. */
  private void read(Clause around, Term formula, int depth, List<Clause> found) {
    for (Term conjunct : conjuncts(formula)) {
      List<Literal> guard = new ArrayList<>(around.guard());
      List<Literal> cases = new ArrayList<>(around.cases());
      List<Term> conjunctions = new ArrayList<>();
      Set<Term> seen = new HashSet<>();
      Deque<Term> open = new ArrayDeque<>(List.of(conjunct));
      for (Term part = open.poll(); part != null; part = open.poll()) {
        if (!seen.add(part)) {
          continue;
        }
        if (part.op() == Op.OR) {
          open.addAll(part.args());
        } else if (part.op() == Op.IMPLIES || isNegated(part, Op.AND)) {
          conjuncts(part.arg(0)).forEach(premise -> guard.add(literals.of(premise)));
          open.addAll(part.args().subList(1, part.args().size()));
        } else if (part.op() == Op.AND || isNegated(part, Op.OR)) {
          conjunctions.add(part);
        } else {
          cases.add(literals.of(part));
        }
      }
      if (conjunctions.size() == 1 && depth > 0) {
        read(new Clause(guard, cases), conjunctions.get(0), depth - 1, found);
      } else {
        conjunctions.forEach(conjunction -> cases.add(literals.of(conjunction)));
        normal(guard, cases).ifPresent(found::add);
      }
    }
  }

  private static boolean isNegated(Term formula, Op op) {
    return formula.op() == Op.NOT && formula.arg(0).op() == op;
  }

  private List<Term> conjuncts(Term formula) {
    return isNegated(formula, Op.OR)
        ? Walk.disjuncts(formula.arg(0)).stream().map(terms::not).toList()
        : formula.op() == Op.AND ? Walk.conjuncts(formula) : List.of(formula);
  }

  /** One literal for each subject; empty if the clause is valid. */
  private static Optional<Clause> normal(List<Literal> guard, List<Literal> cases) {
    SortedMap<Subject, Values> saving = new TreeMap<>();
    Set<Subject> stated = new HashSet<>();
    guard.forEach(
        literal -> saving.merge(literal.subject(), literal.values().complement(), Values::join));
    for (Literal literal : cases) {
      saving.merge(literal.subject(), literal.values(), Values::join);
      stated.add(literal.subject());
    }
    List<Literal> premises = new ArrayList<>(guard.size());
    List<Literal> conclusions = new ArrayList<>(cases.size());
    for (Map.Entry<Subject, Values> entry : saving.entrySet()) {
      Literal literal = new Literal(entry.getKey(), entry.getValue());
      if (literal.values().isAll()) {
        return Optional.empty();
      } else if (literal.values().isEmpty()) {
        continue;
      }
      if (stated.contains(literal.subject())) {
        conclusions.add(literal);
      } else {
        premises.add(literal.negate());
      }
    }
    return Optional.of(new Clause(premises, conclusions));
  }
}
