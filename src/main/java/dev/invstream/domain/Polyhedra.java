package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Closed convex polyhedra. An element is the cone of its valid constraints, so joining a point is
 * one step of the double description method. Widening drops the constraints that the point breaks;
 * {@link Delayed} decides when.
 */
public record Polyhedra(List<Term> dimensions) implements Relational {
  @Override
  public Element of(Point point) {
    return new Polyhedron(this, Cone.everything(dimensions.size() + 1).add(vector(point)));
  }

  @Override
  public Element from(List<Comparison> constraints) {
    List<BigInteger[]> equations = new ArrayList<>();
    List<BigInteger[]> inequalities = new ArrayList<>();
    for (Comparison constraint : constraints) {
      Linear form = constraint.form().negate();
      (constraint.relation() == Comparison.Relation.EQ ? equations : inequalities)
          .add(whole(form.constant(), form::coefficient));
    }
    return minimal(equations, inequalities);
  }

  /** The constraints of the least polyhedron that holds the points and all that lies below one. */
  public List<Constraint> downwardHull(List<Point> points) {
    int size = dimensions.size() + 1;
    List<BigInteger[]> generators =
        new ArrayList<>(
            IntStream.range(1, size).mapToObj(axis -> Cone.negate(Cone.unit(size, axis))).toList());
    points.forEach(point -> generators.add(vector(point)));
    return new Polyhedron(this, Cone.dualOf(size, List.of(), generators)).constraints();
  }

  private Element minimal(List<BigInteger[]> equations, List<BigInteger[]> inequalities) {
    int size = dimensions.size() + 1;
    List<BigInteger[]> rows = new ArrayList<>(inequalities);
    rows.add(0, Cone.unit(size, 0));
    Cone generators = Cone.dualOf(size, equations, rows);
    return new Polyhedron(this, Cone.dualOf(size, generators.lines(), generators.rays()));
  }

  private BigInteger[] vector(Point point) {
    return whole(Rational.ONE, point::get);
  }

  /** The vector of {@code first} and the dimensions' numbers, scaled to integers. */
  private BigInteger[] whole(Rational first, Function<Term, Rational> numbers) {
    List<Rational> entries =
        Stream.concat(Stream.of(first), dimensions.stream().map(numbers)).toList();
    Rational scale =
        Rational.of(
            entries.stream()
                .map(Rational::denominator)
                .reduce(BigInteger.ONE, (a, b) -> a.multiply(b).divide(a.gcd(b))));
    return entries.stream()
        .map(entry -> entry.multiply(scale).numerator())
        .toArray(BigInteger[]::new);
  }

  private static final class Polyhedron implements Element {
    private final Polyhedra domain;
    private final Cone valid;
    private final List<Constraint> constraints = new ArrayList<>();

    Polyhedron(Polyhedra domain, Cone valid) {
      this.domain = domain;
      this.valid = valid;
      valid.lines().forEach(line -> state(line, Comparison.Relation.EQ));
      valid.rays().forEach(ray -> state(ray, Comparison.Relation.LE));
    }

    private void state(BigInteger[] row, Comparison.Relation relation) {
      SortedMap<Term, Rational> coefficients = new TreeMap<>();
      for (int i = 1; i < row.length; i++) {
        if (row[i].signum() != 0) {
          coefficients.put(domain.dimensions().get(i - 1), Rational.of(row[i].negate()));
        }
      }
      if (!coefficients.isEmpty()) {
        constraints.add(
            new Constraint.Compare(
                new Comparison(new Linear(coefficients, Rational.of(row[0].negate())), relation)));
      }
    }

    @Override
    public Element join(Point point) {
      return new Polyhedron(domain, valid.add(domain.vector(point)));
    }

    @Override
    public Element widen(Point point) {
      BigInteger[] vector = domain.vector(point);
      if (valid.lines().stream().anyMatch(line -> Cone.product(line, vector).signum() != 0)) {
        return join(point);
      }
      return domain.minimal(
          valid.lines(),
          valid.rays().stream().filter(ray -> Cone.product(ray, vector).signum() >= 0).toList());
    }

    @Override
    public List<Constraint> constraints() {
      return constraints;
    }
  }
}
