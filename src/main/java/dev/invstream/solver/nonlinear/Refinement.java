package dev.invstream.solver.nonlinear;

import dev.invstream.solver.Valuation;
import dev.invstream.solver.nonlinear.Facts.Fact;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.algebra.Ideal;
import dev.invstream.term.algebra.Monomial;
import dev.invstream.term.algebra.Polynomial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What can be learnt from one spurious model of the abstraction: lemmas that exclude it, and a
 * linear formula whose models are true ones nearby. Every lemma is valid by itself, as it has the
 * equations that it rests on as premises.
 */
final class Refinement {
  private final Terms terms;
  private final Abstraction abstraction;
  private final Valuation model;
  private final Facts facts;
  private final List<Polynomial> equations = new ArrayList<>();
  private final List<Fact> inequalities = new ArrayList<>();
  private final Ideal ideal;

  /** One for each inequality. */
  private final List<Ideal.Derived> normalForms;

  /** All that is read from the model is read before the solver is asked again. */
  Refinement(Terms terms, Abstraction abstraction, Valuation model, List<Term> formulas) {
    this.terms = terms;
    this.abstraction = abstraction;
    this.model = model;
    facts = new Facts(terms, abstraction, model, formulas);
    for (Fact fact : facts.nearProducts()) {
      if (fact.isEquation()) {
        equations.add(fact.polynomial());
      } else {
        inequalities.add(fact);
      }
    }
    Ideal stated = new Ideal(equations);
    ideal = equations.addAll(squeezed(stated)) ? new Ideal(equations) : stated;
    normalForms = inequalities.stream().map(fact -> ideal.reduce(fact.polynomial())).toList();
  }

  /** The polynomials that two inequalities hold at zero from both sides. */
  private List<Polynomial> squeezed(Ideal stated) {
    Set<Linear> tight = new HashSet<>();
    List<Polynomial> zeros = new ArrayList<>();
    for (Fact fact : inequalities) {
      if (value(fact.polynomial()).signum() == 0) {
        Linear form = abstraction.form(stated.reduce(fact.polynomial()).polynomial()).primitive();
        if (!form.isConstant() && tight.add(form) && tight.contains(form.negate())) {
          zeros.add(fact.polynomial());
        }
      }
    }
    return zeros;
  }

  /** That polynomials equal their normal forms; none if the model agrees with all that. */
  List<Term> algebra() {
    List<Ideal.Derived> zeros = new ArrayList<>(ideal.members());
    for (int i = 0; i < inequalities.size(); i++) {
      Ideal.Derived normal = normalForms.get(i);
      zeros.add(
          new Ideal.Derived(
              inequalities.get(i).polynomial().minus(normal.polynomial()), normal.sources()));
    }
    if (zeros.stream().allMatch(zero -> value(zero.polynomial()).signum() == 0)) {
      return List.of();
    }
    List<Term> premises = equations.stream().map(this::isZero).toList();
    return zeros.stream()
        .filter(
            zero ->
                zero.polynomial().degree() > 1
                    || zero.sources().stream().anyMatch(i -> equations.get(i).degree() > 1))
        .map(
            zero ->
                terms.implies(
                    terms.and(zero.sources().stream().map(premises::get).toList()),
                    isZero(zero.polynomial())))
        .toList();
  }

  /** Lemmas about the signs of products that the model breaks. */
  List<Term> signs() {
    List<Fact> all = new ArrayList<>(reduced());
    all.addAll(inequalities);
    equations.forEach(equation -> all.add(new Fact(equation, Comparison.Relation.EQ)));
    List<Abstraction.Product> products = new ArrayList<>();
    for (Abstraction.Product product : facts.products()) {
      products.add(
          new Abstraction.Product(
              ideal.reduce(product.left()).polynomial(),
              ideal.reduce(product.right()).polynomial()));
    }
    return new Signs(terms, abstraction, this::value).lemmas(all, products);
  }

  /**
   * The facts with enough variables fixed at their values to make them linear. Which ones are fixed
   * changes with the attempt.
   */
  Term restriction(int attempt) {
    List<Fact> reduced = reduced();
    Map<Term, Polynomial> fixed = new LinkedHashMap<>();
    for (Fact fact : reduced) {
      for (Monomial monomial : fact.polynomial().coefficients().descendingKeySet()) {
        List<Term> open = new ArrayList<>(monomial.factors());
        open.removeIf(fixed::containsKey);
        List<Term> single =
            open.stream().filter(factor -> Collections.frequency(open, factor) == 1).toList();
        if (!single.isEmpty()) {
          open.remove(single.get(Math.floorMod(-1 - attempt, single.size())));
        }
        for (Term factor : open) {
          fixed.put(factor, Polynomial.of(value(Polynomial.of(Monomial.of(factor)))));
        }
      }
    }
    List<Term> parts = new ArrayList<>();
    fixed.forEach(
        (factor, value) -> parts.add(isZero(Polynomial.of(Monomial.of(factor)).minus(value))));
    try {
      for (Fact fact : reduced) {
        parts.add(abstraction.formula(fact.polynomial().substitute(fixed), fact.relation()));
      }
    } catch (Polynomial.TooLarge e) {
      return terms.bool(false);
    }
    return terms.and(parts);
  }

  /** The facts in normal form. */
  private List<Fact> reduced() {
    List<Fact> reduced = new ArrayList<>();
    for (int i = 0; i < inequalities.size(); i++) {
      reduced.add(new Fact(normalForms.get(i).polynomial(), inequalities.get(i).relation()));
    }
    ideal
        .members()
        .forEach(zero -> reduced.add(new Fact(zero.polynomial(), Comparison.Relation.EQ)));
    return reduced;
  }

  private Term isZero(Polynomial polynomial) {
    return abstraction.formula(polynomial, Comparison.Relation.EQ);
  }

  /** Values only choose among valid lemmas, so any will do for a term that the model lacks. */
  private Rational value(Polynomial polynomial) {
    return abstraction
        .form(polynomial)
        .evaluate(summand -> model.of(summand).map(Term::value).orElse(Rational.ZERO));
  }
}
