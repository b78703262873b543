package dev.invstream.domain.elina;

import com.sun.jna.Pointer;
import dev.invstream.domain.Constraint;
import dev.invstream.domain.Domain;
import dev.invstream.domain.Element;
import dev.invstream.domain.Equalities;
import dev.invstream.domain.Point;
import dev.invstream.domain.Relational;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Octagons or polyhedra in ELINA, kept within what it does right. It rounds fractions, wraps at 64
 * bits, overflows to top, may lose a point, and can take seconds over a join. So it gets only small
 * whole numbers and small elements, each result is checked exactly against every point so far, and
 * an element that fails any of this goes on in the built-in domain.
 */
final class ElinaDomain implements Domain {
  private static final int OCTAGON_BITS = 29;
  private static final int POLYHEDRON_BITS = 15;
  private static final int MAX_POLYHEDRON_DIMENSIONS = 16;
  private static final int MAX_FACES = 40;
  private static final long SLOW_NANOS = 100_000_000;

  /** ELINA closes an octagon anew in each operation, so its widening alone need not end. */
  private static final int MAX_POINTS = 400;

  private final Bindings bindings;
  private final boolean octagons;
  private final List<Term> dimensions;
  private final Relational fallback;
  private final Consumer<String> statistics;

  ElinaDomain(
      Bindings bindings,
      boolean octagons,
      List<Term> dimensions,
      Relational fallback,
      Consumer<String> statistics) {
    this.bindings = bindings;
    this.octagons = octagons;
    this.dimensions = dimensions;
    this.fallback = fallback;
    this.statistics = statistics;
  }

  @Override
  public Element of(Point point) {
    Point copy = snapshot(point);
    return new Shape(equations(copy), List.of(copy), false);
  }

  private Point snapshot(Point point) {
    Map<Term, Rational> values =
        dimensions.stream().collect(Collectors.toMap(dimension -> dimension, point::get));
    return dimension -> Objects.requireNonNull(values.get(dimension));
  }

  private List<Comparison> equations(Point point) {
    return dimensions.stream()
        .map(
            dimension ->
                new Comparison(
                    Linear.summand(dimension).withConstant(point.get(dimension).negate()),
                    Comparison.Relation.EQ))
        .toList();
  }

  private boolean fits(List<Comparison> constraints) {
    int bits = octagons ? OCTAGON_BITS : POLYHEDRON_BITS;
    return (octagons
            || (constraints.size() <= MAX_FACES && dimensions.size() <= MAX_POLYHEDRON_DIMENSIONS))
        && constraints.stream()
            .map(Comparison::form)
            .allMatch(
                form ->
                    form.constant().isInteger()
                        && form.constant().numerator().bitLength() <= bits
                        && Equalities.coefficientBits(form) <= bits);
  }

  private final class Shape implements Element {
    private final List<Comparison> comparisons;
    private final List<Constraint> constraints;
    private final List<Point> points;
    private final boolean unbounded;

    Shape(List<Comparison> comparisons, List<Point> points, boolean unbounded) {
      this.comparisons = comparisons;
      this.points = points;
      this.unbounded = unbounded;
      constraints = comparisons.stream().<Constraint>map(Constraint.Compare::new).toList();
    }

    @Override
    public Element join(Point point) {
      return grow(snapshot(point), false).orElseGet(() -> handOver().join(point));
    }

    @Override
    public Element widen(Point point) {
      return grow(snapshot(point), true).orElseGet(() -> handOver().widen(point));
    }

    private Element handOver() {
      statistics.accept("elina_fallbacks");
      return points.size() == 1 ? fallback.of(points.get(0)) : fallback.from(comparisons);
    }

    private Optional<Element> grow(Point point, boolean widening) {
      if (holds(point)) {
        return Optional.of(this);
      } else if (!fits(comparisons) || !fits(equations(point))) {
        return Optional.empty();
      }
      long start = System.nanoTime();
      List<Comparison> result;
      try (Operation operation = new Operation(bindings, octagons, dimensions)) {
        Pointer old = operation.element(comparisons);
        Pointer joined = operation.join(old, operation.element(equations(point)));
        boolean raisesDimension =
            !octagons
                && comparisons.stream()
                    .anyMatch(
                        face ->
                            face.relation() == Comparison.Relation.EQ && !face.holds(point::get));
        result =
            operation.constraints(
                widening && !raisesDimension ? operation.widen(old, joined) : joined);
      } catch (NumberFormatException | ArithmeticException infinite) {
        return Optional.empty();
      }
      statistics.accept("elina_operations");
      Shape grown =
          new Shape(
              result.stream().filter(constraint -> !constraint.form().isConstant()).toList(),
              Stream.concat(points.stream(), Stream.of(point)).toList(),
              unbounded || widening);
      boolean overflowed = !grown.unbounded && !grown.mentionsAllDimensions();
      if (overflowed
          || !grown.points.stream().allMatch(grown::holds)
          || grown.points.size() > MAX_POINTS) {
        return Optional.empty();
      }
      return Optional.of(
          System.nanoTime() - start > SLOW_NANOS && points.size() > 1 ? grown.handOver() : grown);
    }

    private boolean mentionsAllDimensions() {
      return comparisons.stream()
              .flatMap(comparison -> comparison.form().coefficients().keySet().stream())
              .distinct()
              .count()
          == dimensions.size();
    }

    @Override
    public List<Constraint> constraints() {
      return constraints;
    }
  }
}
