package dev.invstream.domain.polynomial;

import dev.invstream.domain.Bounds;
import dev.invstream.domain.Domain;
import dev.invstream.domain.Packs;
import dev.invstream.domain.Thresholds;
import dev.invstream.system.Definitions;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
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
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What a model offers the polynomial domains.
 *
 * @param multiplies whether it has a product of unknowns
 * @param accumulates whether it is small and adds, which may make one number a polynomial in others
 * @param operands the numbers that take part in arithmetic, as opposed to flags and modes
 * @param sums worth bounding: its inequalities with products, and each monomial of such an
 *     inequality less each other variable, as {@code r r - n} for {@code (r + 1)(r + 1) <= n}
 */
public record Arithmetic(
    boolean multiplies, boolean accumulates, List<Term> operands, List<Term> sums) {
  /** {@code unprime} renames the next state to the current one. */
  public static Arithmetic of(
      TransitionSystem system, List<Term> numbers, UnaryOperator<Term> unprime) {
    Set<Term> tracked = new HashSet<>(numbers);
    Set<Term> used = new HashSet<>();
    Set<Linear> sums = new LinkedHashSet<>();
    for (Term term : numbers.isEmpty() ? numbers : Walk.subterms(formulas(system))) {
      if (term.op() == Op.ADD || term.op() == Op.MUL) {
        term.args().stream().filter(Term::isVar).map(unprime).forEach(used::add);
      } else if (term.isNonlinear() && ordersPolynomials(term, tracked)) {
        Comparison.of(term).ifPresent(found -> sums.addAll(sums(system.terms(), found.form())));
      }
    }
    List<Term> operands =
        numbers.size() <= Tuning.DEFAULT.pack()
            ? numbers
            : numbers.stream().filter(used::contains).toList();
    return new Arithmetic(
        system.formulas().stream().anyMatch(Term::isNonlinear),
        system.trans().mentions(Op.ADD)
            && operands.size() > 1
            && operands.size() <= Tuning.DEFAULT.pack(),
        operands,
        sums.stream()
            .map(sum -> sum.toTerm(system.terms(), sum.overIntegers() ? Sort.INT : Sort.REAL))
            .filter(Term::isNonlinear)
            .limit(Tuning.DEFAULT.sums())
            .toList());
  }

  /**
   * The model's formulas, and the branches with products once more without their temporaries. A
   * program in single-assignment form multiplies only copies of its variables.
   */
  private static List<Term> formulas(TransitionSystem system) {
    Terms terms = system.terms();
    List<Term> branches = new ArrayList<>();
    Walk.conjuncts(system.trans()).forEach(part -> branches.addAll(Walk.disjuncts(part)));
    for (Property.Invariant property : system.invariants()) {
      for (Term part : Walk.conjuncts(property.formula())) {
        branches.add(terms.and(Walk.disjuncts(part).stream().map(terms::not).toList()));
      }
    }
    Set<Term> inputs = new HashSet<>(system.inputs());
    List<Term> formulas = new ArrayList<>(system.formulas());
    branches.stream()
        .filter(Term::isNonlinear)
        .limit(Tuning.DEFAULT.branches())
        .forEach(
            each -> formulas.addAll(Definitions.exhaust(terms, each, inputs::contains).rest()));
    return formulas;
  }

  private static boolean ordersPolynomials(Term atom, Set<Term> tracked) {
    if (atom.op() != Op.LE && atom.op() != Op.LT) {
      return false;
    }
    Set<Op> ring = EnumSet.of(Op.ADD, Op.MUL, Op.CONST, Op.TO_REAL);
    List<Term> parts = Walk.nearest(atom, Tuning.DEFAULT.atomSize());
    return parts.size() < Tuning.DEFAULT.atomSize()
        && parts.stream()
            .skip(1)
            .allMatch(part -> tracked.contains(part) || ring.contains(part.op()));
  }

  private static List<Linear> sums(Terms terms, Linear compared) {
    List<Linear> sums = new ArrayList<>(List.of(compared.withConstant(Rational.ZERO)));
    try {
      Set<Monomial> monomials = expand(compared).monomials();
      for (Monomial product : monomials) {
        for (Monomial other : monomials) {
          if (product.degree() > 1 && other.degree() == 1 && !other.divides(product)) {
            sums.add(
                Linear.summand(product.toTerm(terms)).minus(Linear.summand(other.toTerm(terms))));
          }
        }
      }
    } catch (Polynomial.TooLarge e) {
      // The comparison is then bounded only as it is written.
    }
    return sums;
  }

  private static Polynomial expand(Linear form) {
    Polynomial sum = Polynomial.of(form.constant());
    for (Term summand : form.coefficients().keySet()) {
      Polynomial product =
          Polynomial.of(summand.op() == Op.MUL ? Monomial.ONE : Monomial.of(summand));
      for (Term factor : summand.op() == Op.MUL ? summand.args() : List.<Term>of()) {
        product = product.times(expand(Linear.of(factor)));
      }
      sum = sum.plus(form.coefficient(summand), Monomial.ONE, product);
    }
    return sum;
  }

  /** The operands and the sums. */
  public List<Term> dimensions() {
    return Stream.concat(operands.stream(), sums.stream()).toList();
  }

  /** The equalities in each pack of those dimensions that have no products. */
  public static List<Domain> equalities(List<Term> dimensions, Packs packs) {
    List<Term> plain = dimensions.stream().filter(each -> !each.isNonlinear()).toList();
    return packs.of(plain, Tuning.DEFAULT.pack()).stream().<Domain>map(Polynomials::over).toList();
  }

  /** Bounds on the other dimensions. */
  public static Domain inequalities(List<Term> dimensions, Thresholds thresholds) {
    return Bounds.sums(
        dimensions.stream().filter(Term::isNonlinear).map(Linear::of).toList(), thresholds);
  }
}
