package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The reduced product: all factors hold at once. Factors over different dimensions give packing.
 * The reduction lists a constraint once, and moves a bound to the nearest value in its residue
 * class.
 */
public record Product(List<Domain> factors) implements Domain {
  @Override
  public Element of(Point point) {
    return of(factors.stream().map(factor -> factor.of(point)).toList());
  }

  @Override
  public Element hull(List<Point> points) {
    return of(factors.stream().map(factor -> factor.hull(points)).toList());
  }

  @Override
  public boolean needsAllPoints() {
    return factors.stream().anyMatch(Domain::needsAllPoints);
  }

  static Element of(List<Element> elements) {
    if (elements.size() == 1) {
      return elements.get(0);
    }
    Map<Term, Constraint.Divides> residues = new HashMap<>();
    List<Constraint> all = new ArrayList<>();
    elements.forEach(element -> all.addAll(element.constraints()));
    for (Constraint constraint : all) {
      if (constraint instanceof Constraint.Divides residue
          && residue.form().coefficients().size() == 1) {
        residues.put(residue.form().coefficients().firstKey(), residue);
      }
    }
    Set<Constraint> reduced = new LinkedHashSet<>();
    all.forEach(
        constraint -> reduced.add(residues.isEmpty() ? constraint : tighten(constraint, residues)));
    return new Meet(elements, List.copyOf(reduced));
  }

  private static Constraint tighten(Constraint constraint, Map<Term, Constraint.Divides> residues) {
    if (!(constraint instanceof Constraint.Compare bound)
        || bound.isEquation()
        || bound.comparison().form().coefficients().size() != 1) {
      return constraint;
    }
    Linear form = bound.comparison().form();
    Term dimension = form.coefficients().firstKey();
    Constraint.Divides residue = residues.get(dimension);
    if (residue == null) {
      return constraint;
    }
    BigInteger value = form.evaluate(unused -> residue.form().constant().negate()).numerator();
    return new Constraint.Compare(
        new Comparison(
            form.withConstant(
                form.constant().add(Rational.of(value.negate().mod(residue.modulus())))),
            Comparison.Relation.LE));
  }

  private record Meet(List<Element> elements, List<Constraint> constraints) implements Element {
    @Override
    public Element join(Point point) {
      return of(elements.stream().map(element -> element.join(point)).toList());
    }

    @Override
    public Element widen(Point point) {
      return of(
          elements.stream()
              .map(element -> element.holds(point) ? element : element.widen(point))
              .toList());
    }

    @Override
    public List<Constraint> neighbourhood() {
      return elements.stream().flatMap(element -> element.neighbourhood().stream()).toList();
    }
  }
}
