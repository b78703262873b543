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
 * @param accumulates whether it is small and adds numbers up, which may make one a polynomial in others
 * @param operands the numbers that take part in arithmetic, as opposed to flags and modes
 * @param products those over one state, as they are written and as the monomials they expand to
 * @param compared the sums with products that the model compares
 */
public record Arithmetic(
    boolean multiplies,
    boolean accumulates,
    List<Term> operands,
    List<Term> products,
    List<Linear> compared) {
  /** {@code unprime} renames the next state to the current one. */
  public static Arithmetic of(
      TransitionSystem system, List<Term> numbers, UnaryOperator<Term> unprime) {
    Set<Term> tracked = new HashSet<>(numbers);
    Set<Term> used = new HashSet<>();
    Set<Term> products = new LinkedHashSet<>();
    Set<Linear> compared = new LinkedHashSet<>();
    for (Term term : numbers.isEmpty() ? numbers : Walk.subterms(formulas(system))) {
      if (term.isNonlinear() && term.sort().isBool() && !term.mentionsBound()) {
        Comparison.of(term).map(Comparison::form).ifPresent(compared::add);
      }
      if (term.op() == Op.ADD || term.op() == Op.MUL) {
        term.args().stream().filter(Term::isVar).map(unprime).forEach(used::add);
      }
      if (term.op() == Op.MUL
          && term.multipliesUnknowns()
          && products.size() < Tuning.DEFAULT.products()) {
        products.addAll(expansion(system.terms(), unprime.apply(term), tracked));
      }
    }
    List<Term> operands =
        numbers.size() <= Tuning.DEFAULT.pack()
            ? numbers
            : numbers.stream().filter(used::contains).toList();
    return new Arithmetic(
        system.formulas().stream().anyMatch(Term::isNonlinear),
        system.trans().mentions(Op.ADD) && operands.size() > 1 && operands.size() <= Tuning.DEFAULT.pack(),
        operands,
        products.stream().limit(Tuning.DEFAULT.products()).toList(),
        List.copyOf(compared));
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

  /** The product and its monomials, if it is a polynomial in the tracked variables. */
  private static List<Term> expansion(Terms terms, Term product, Set<Term> tracked) {
    Set<Op> ring = EnumSet.of(Op.ADD, Op.MUL, Op.CONST, Op.TO_REAL);
    if (Walk.anyMatch(
        List.of(product),
        part -> !(part.isVar() ? tracked.contains(part) : ring.contains(part.op())))) {
      return List.of();
    }
    List<Term> found = new ArrayList<>(Linear.of(product).coefficients().keySet());
    try {
      product.args().stream()
          .map(factor -> Polynomial.of(Linear.of(factor), Monomial::of))
          .reduce(Polynomial::times)
          .orElseThrow()
          .monomials()
          .stream()
          .filter(monomial -> monomial.degree() > 1)
          .forEach(monomial -> found.add(monomial.toTerm(terms)));
    } catch (Polynomial.TooLarge e) {
      // The product is then a dimension only as it is written.
    }
    return found;
  }

  /** The operands and the products. */
  public List<Term> dimensions() {
    return Stream.concat(operands.stream(), products.stream()).toList();
  }

  /** The equalities in each pack of those dimensions that are no products. */
  public static List<Domain> equalities(List<Term> dimensions, Packs packs) {
    return packs.of(plain(dimensions), Tuning.DEFAULT.pack()).stream()
        .<Domain>map(Polynomials::over)
        .toList();
  }

  /** Bounds on the sums that the model compares, and on each product less another dimension. */
  public Domain inequalities(List<Term> dimensions, Thresholds thresholds) {
    List<Linear> sums = new ArrayList<>(compared);
    sums.removeIf(sum -> sum.isConstant() || !dimensions.containsAll(sum.coefficients().keySet()));
    for (Term product : dimensions.stream().filter(Term::isNonlinear).toList()) {
      Set<Term> factors = Walk.variables(product);
      plain(dimensions).stream()
          .filter(other -> !factors.contains(other))
          .limit(Tuning.DEFAULT.pack())
          .forEach(other -> sums.add(Linear.summand(product).minus(Linear.summand(other))));
    }
    return Bounds.sums(sums, thresholds);
  }

  private static List<Term> plain(List<Term> dimensions) {
    return dimensions.stream().filter(dimension -> !dimension.isNonlinear()).toList();
  }
}
