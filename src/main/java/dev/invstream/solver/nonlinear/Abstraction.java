package dev.invstream.solver.nonlinear;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import dev.invstream.term.algebra.Monomial;
import dev.invstream.term.algebra.Polynomial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Makes formulas linear. Products are multiplied out and each monomial becomes a variable, so that
 * equal polynomials become equal sums. A division becomes a variable with the axiom that defines
 * it. Every model of a formula is one of its abstraction, with those variables at their true
 * values.
 */
final class Abstraction {
  private final Terms terms;
  private final Map<Term, Term> abstracted = new HashMap<>();
  private final Map<Term, Term> formulas = new HashMap<>();
  private final Map<Term, Term> axioms = new HashMap<>();
  private final Map<Monomial, Term> variables = new HashMap<>();
  private final Map<Term, Monomial> monomials = new HashMap<>();
  private final Map<Term, Product> written = new HashMap<>();

  /** Two factors. */
  record Product(Polynomial left, Polynomial right) {}

  Abstraction(Terms terms) {
    this.terms = terms;
  }

  /** A linear consequence. Nothing is kept of a conjunct that multiplies and has a quantifier. */
  Term of(Term formula) {
    return formula.isNonlinear() ? formulas.computeIfAbsent(formula, this::withAxioms) : formula;
  }

  private Term withAxioms(Term formula) {
    List<Term> kept = new ArrayList<>(Walk.conjuncts(formula));
    kept.removeIf(conjunct -> conjunct.isNonlinear() && conjunct.mentionsBound());
    List<Term> parts = new ArrayList<>();
    kept.forEach(conjunct -> parts.add(Walk.fold(conjunct, abstracted, this::linear)));
    if (!axioms.isEmpty()) {
      Walk.subterms(kept).stream().map(axioms::get).filter(Objects::nonNull).forEach(parts::add);
    }
    return terms.and(parts);
  }

  private Term linear(Term term, List<Term> args) {
    if (!term.multipliesUnknowns()) {
      return terms.rebuild(term, args);
    } else if (term.op() == Op.MUL) {
      return args.stream().reduce(this::product).orElseThrow();
    }
    Term dividend = args.get(0);
    Term divisor = args.get(1);
    String name = dividend.id() + "|" + divisor.id();
    Term zero = terms.constant(Rational.ZERO, term.sort());
    Term quotient = terms.var("quotient|" + name, term.sort());
    Term remainder = term.op() == Op.DIV ? zero : terms.var("remainder|" + name, Sort.INT);
    Term exact = terms.eq(dividend, terms.apply(Op.ADD, product(divisor, quotient), remainder));
    Term range =
        terms.and(
            terms.le(zero, remainder),
            terms.or(
                terms.lt(remainder, divisor),
                terms.lt(terms.apply(Op.ADD, remainder, divisor), zero)));
    axioms.put(
        term,
        terms.or(terms.eq(divisor, zero), term.op() == Op.DIV ? exact : terms.and(exact, range)));
    return term.op() == Op.MOD ? remainder : quotient;
  }

  private Term product(Term left, Term right) {
    if (left.isConst() || right.isConst()) {
      return terms.apply(Op.MUL, left, right);
    }
    Product product = new Product(polynomial(Linear.of(left)), polynomial(Linear.of(right)));
    try {
      Term sum = form(product.left().times(product.right())).toTerm(terms, left.sort());
      written.putIfAbsent(sum, product);
      return sum;
    } catch (Polynomial.TooLarge e) {
      return terms.var("opaque|" + left.id() + "|" + right.id(), left.sort());
    }
  }

  /** The product that a term of the abstraction was multiplied out from, if any. */
  Optional<Product> written(Term term) {
    return Optional.ofNullable(written.get(term));
  }

  /** What a summand of the abstraction stands for. */
  Monomial monomial(Term summand) {
    Monomial known = monomials.get(summand);
    return known == null ? Monomial.of(summand) : known;
  }

  Polynomial polynomial(Linear form) {
    return Polynomial.of(form, this::monomial);
  }

  Linear form(Polynomial polynomial) {
    return polynomial.toLinear(this::summand);
  }

  /** That the polynomial compares so with zero, as a linear formula. */
  Term formula(Polynomial polynomial, Comparison.Relation relation) {
    return new Comparison(form(polynomial), relation).toTerm(terms);
  }

  private Term summand(Monomial monomial) {
    return monomial.degree() == 1
        ? monomial.factors().get(0)
        : variables.computeIfAbsent(
            monomial,
            unseen -> {
              Term product = monomial.toTerm(terms);
              Term variable = terms.var("product|" + product.id(), product.sort());
              monomials.put(variable, monomial);
              return variable;
            });
  }
}
