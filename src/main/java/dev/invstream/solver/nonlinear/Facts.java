package dev.invstream.solver.nonlinear;

import dev.invstream.solver.Valuation;
import dev.invstream.term.Comparison;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.algebra.Polynomial;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The comparisons that make a model of the abstraction satisfy it, as polynomials. Where the model
 * chose a branch, of a disjunction, a conditional or a small remainder, they are of that branch.
 */
final class Facts {
  private final Terms terms;
  private final Abstraction abstraction;
  private final Valuation model;
  private final Set<Fact> found = new LinkedHashSet<>();
  private final List<Abstraction.Product> products = new ArrayList<>();

  /** The polynomial compares so with zero. */
  record Fact(Polynomial polynomial, Comparison.Relation relation) {
    boolean isEquation() {
      return relation == Comparison.Relation.EQ;
    }
  }

  Facts(Terms terms, Abstraction abstraction, Valuation model, List<Term> formulas) {
    this.terms = terms;
    this.abstraction = abstraction;
    this.model = model;
    Set<Term> seen = new HashSet<>();
    Deque<Term> pending = new ArrayDeque<>(formulas);
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if (seen.add(term)) {
        abstraction.written(term).ifPresent(products::add);
        pending.addAll(reasons(term));
      }
    }
  }

  /** The products among them, as the formulas had them. */
  List<Abstraction.Product> products() {
    return products;
  }

  /** The non-linear facts, and then those that share variables with the earlier ones. */
  List<Fact> nearProducts() {
    Map<Term, List<Fact>> about = new HashMap<>();
    Set<Fact> near = new LinkedHashSet<>();
    Deque<Fact> pending = new ArrayDeque<>();
    for (Fact fact : found) {
      for (Term variable : fact.polynomial().variables()) {
        about.computeIfAbsent(variable, unseen -> new ArrayList<>()).add(fact);
      }
      if (fact.polynomial().degree() > 1) {
        pending.add(fact);
      }
    }
    while (!pending.isEmpty() && near.size() < Tuning.DEFAULT.facts()) {
      Fact fact = pending.remove();
      if (near.add(fact)) {
        for (Term variable : fact.polynomial().variables()) {
          pending.addAll(Objects.requireNonNullElse(about.remove(variable), List.of()));
        }
      }
    }
    return List.copyOf(near);
  }

  /** Notes what the term itself says, and returns the terms that its value depends on. */
  private List<Term> reasons(Term term) {
    if (term.op() == Op.AND || term.op() == Op.OR) {
      return term.args().stream()
          .filter(term.op() == Op.AND ? model::isFalse : model::isTrue)
          .findFirst()
          .map(List::of)
          .orElse(term.args());
    } else if (term.mentionsBound()) {
      return List.of();
    } else if (term.op() == Op.IMPLIES) {
      return List.of(terms.or(terms.not(term.arg(0)), term.arg(1)));
    } else if (term.op() == Op.ITE) {
      Term branch = term.arg(model.isTrue(term.arg(0)) ? 1 : 2);
      if (term.sort().isNumeric()) {
        note(terms.eq(term, branch));
      }
      return List.of(term.arg(0), branch);
    } else if (term.op() == Op.IDIV || term.op() == Op.MOD) {
      noteDivision(term.arg(0), term.arg(1));
    } else if (term.sort().isBool() && term.args().size() == 2 && term.arg(0).sort().isNumeric()) {
      noteAtom(term);
    }
    return term.isVar() ? abstraction.monomial(term).factors() : term.args();
  }

  private void noteAtom(Term atom) {
    if (model.isTrue(atom)) {
      note(atom);
    } else if (atom.op() == Op.EQ) {
      Term less = terms.lt(atom.arg(0), atom.arg(1));
      note(model.isTrue(less) ? less : terms.lt(atom.arg(1), atom.arg(0)));
    } else {
      note(terms.not(atom));
    }
  }

  private void noteDivision(Term dividend, Term divisor) {
    if (divisor.isConst() && divisor.value().signum() != 0) {
      Term remainder = terms.apply(Op.MOD, dividend, divisor);
      Term multiple = terms.apply(Op.MUL, divisor, terms.apply(Op.IDIV, dividend, divisor));
      note(terms.eq(dividend, terms.apply(Op.ADD, multiple, remainder)));
      if (divisor.value().abs().compareTo(Rational.of(Tuning.DEFAULT.smallModulus())) <= 0) {
        model.of(remainder).ifPresent(value -> note(terms.eq(remainder, value)));
      }
    }
  }

  private void note(Term literal) {
    Comparison.of(literal)
        .filter(comparison -> !comparison.form().isConstant())
        .ifPresent(
            each -> found.add(new Fact(abstraction.polynomial(each.form()), each.relation())));
  }
}
