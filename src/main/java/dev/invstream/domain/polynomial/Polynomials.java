package dev.invstream.domain.polynomial;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Domain;
import dev.invstream.domain.Element;
import dev.invstream.domain.Point;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Term;
import dev.invstream.term.algebra.Ideal;
import dev.invstream.term.algebra.Polynomial;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Polynomial equalities up to a degree. An element knows all that vanish on its points, and lists
 * generators of them. Through a few points there are always long equations that the next point
 * breaks, so it lists only short ones, and may thus hold less than its constraints admit. It must
 * be given every point, also one that satisfies them.
 *
 * @param listed which of the short generators are worth a solver's time
 */
public record Polynomials(List<Term> dimensions, int degree, Predicate<Polynomial> listed)
    implements Domain {
  /** With the highest degree that the number of dimensions allows. */
  public static Polynomials over(List<Term> dimensions) {
    int degree = 1;
    long next = (dimensions.size() + 1L) * (dimensions.size() + 2) / 2;
    while (degree < Tuning.DEFAULT.degree() && next <= Tuning.DEFAULT.monomials()) {
      degree++;
      next = next * (dimensions.size() + degree + 1) / (degree + 1);
    }
    return new Polynomials(dimensions, degree, Polynomials::relates);
  }

  private static boolean relates(Polynomial polynomial) {
    return polynomial.degree() == 1
        || (polynomial.coefficients().entrySet().stream()
                .filter(entry -> entry.getKey().degree() > 1)
                .map(Map.Entry::getValue)
                .allMatch(
                    each ->
                        Math.max(each.numerator().bitLength(), each.denominator().bitLength())
                            <= Tuning.DEFAULT.coefficientBits())
            && !Factors.maySplit(polynomial));
  }

  @Override
  public boolean needsAllPoints() {
    return true;
  }

  @Override
  public Element of(Point point) {
    return hull(List.of(point));
  }

  @Override
  public Element hull(List<Point> points) {
    return new Variety(this, NullSpace.of(dimensions, degree), Set.of(), List.of(), List.of())
        .with(points);
  }

  /**
   * The points where the null space vanishes.
   *
   * @param refuted what vanishes on the points only modulo the prime
   * @param generators those that the constraints were chosen from
   */
  private record Variety(
      Polynomials domain,
      NullSpace space,
      Set<Polynomial> refuted,
      List<Polynomial> generators,
      List<Constraint> constraints)
      implements Element {
    @Override
    public Element join(Point point) {
      return holds(point) ? this : with(List.of(point));
    }

    Element with(List<Point> points) {
      NullSpace smaller = space;
      for (Point point : points) {
        smaller = smaller.with(point);
      }
      Set<Polynomial> wrong = new HashSet<>(refuted);
      List<Polynomial> kept = new ArrayList<>();
      for (Polynomial generator : smaller.shortGenerators(Tuning.DEFAULT.summands())) {
        if (kept.size() < Tuning.DEFAULT.generators() && domain.listed.test(generator)) {
          boolean right =
              !wrong.contains(generator)
                  && points.stream().allMatch(new Constraint.Vanishes(generator)::holds);
          (right ? kept : wrong).add(generator);
        }
      }
      return new Variety(
          domain, smaller, wrong, kept, kept.equals(generators) ? constraints : independent(kept));
    }

    @Override
    public boolean holds(Point point) {
      return space.vanishesAt(point) && Constraint.allHold(constraints, point);
    }
  }

  /** A Gröbner basis has members that follow from simpler ones. */
  private static List<Constraint> independent(List<Polynomial> generators) {
    List<Polynomial> sorted = new ArrayList<>(generators);
    sorted.sort(
        Comparator.comparingInt(Polynomial::degree)
            .thenComparingInt(each -> each.monomials().size()));
    List<Constraint> constraints = new ArrayList<>();
    List<Polynomial> products = new ArrayList<>();
    for (Polynomial generator : sorted) {
      if (generator.degree() == 1) {
        Linear form = generator.toLinear(monomial -> monomial.factors().get(0));
        constraints.add(new Constraint.Compare(new Comparison(form, Comparison.Relation.EQ)));
      } else if (!new Ideal(products).contains(generator)) {
        products.add(generator);
        constraints.add(new Constraint.Vanishes(generator));
      }
    }
    return constraints;
  }
}
