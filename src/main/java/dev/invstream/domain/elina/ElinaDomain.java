package dev.invstream.domain.elina;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Domain;
import dev.invstream.domain.Element;
import dev.invstream.domain.Point;
import dev.invstream.domain.Relational;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Octagons or polyhedra in ELINA, kept within what it does right. It rounds fractions, wraps at 64
 * bits, overflows to top, may lose a point, and can take seconds over a join. So it gets only small
 * whole numbers and small elements, what is read out is checked exactly against the points, and an
 * element that fails any of this goes on in the built-in domain.
 *
 * <p>Joined points wait until somebody asks for the constraints. The native element then grows in
 * place and passes to the result; growing an older element again rebuilds it from its rows.
 */
final class ElinaDomain implements Domain {
  private final Bindings bindings;
  private final boolean octagons;
  private final Tuning tuning;
  private final List<Term> dimensions;
  private final Relational fallback;
  private final Consumer<String> statistics;

  /** A list of points, the latest first, that elements share. */
  private static final class Points {
    final long[] latest;
    final @Nullable Points earlier;
    final int count;

    Points(long[] latest, @Nullable Points earlier) {
      this.latest = latest;
      this.earlier = earlier;
      count = earlier == null ? 1 : earlier.count + 1;
    }

    /** Whether the row holds in all but the first {@code known} that were added. */
    boolean satisfy(Row row, int known) {
      for (Points at = this; at != null && at.count > known; at = at.earlier) {
        if (!row.holds(at.latest)) {
          return false;
        }
      }
      return true;
    }

    /** All but the first {@code known}, in the order in which they were added. */
    Deque<long[]> after(int known) {
      Deque<long[]> points = new ArrayDeque<>();
      for (Points at = this; at != null && at.count > known; at = at.earlier) {
        points.push(at.latest);
      }
      return points;
    }
  }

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
    tuning = octagons ? Tuning.OCTAGONS : Tuning.POLYHEDRA;
  }

  @Override
  public Element of(Point point) {
    long[] coordinates = coordinates(point);
    if (coordinates == null) {
      statistics.accept("elina_fallbacks");
      return fallback.of(point);
    }
    Map<Row, Constraint.Compare> rows = new LinkedHashMap<>();
    Row.of(coordinates)
        .forEach(row -> rows.put(row, new Constraint.Compare(row.comparison(dimensions))));
    return new Shape(rows, new Points(coordinates, null), 0, null);
  }

  /** Null unless all are small and whole. */
  private long @Nullable [] coordinates(Point point) {
    long[] coordinates = new long[dimensions.size()];
    for (int d = 0; d < coordinates.length; d++) {
      Rational value = point.get(dimensions.get(d));
      if (!value.isInteger() || value.numerator().bitLength() >= tuning.bits()) {
        return null;
      }
      coordinates[d] = value.numerator().longValue();
    }
    return coordinates;
  }

  /** A shape with points that ELINA has not seen yet. */
  private final class Batch implements Element {
    private final Shape shape;
    private final Points points;
    private volatile @Nullable Element joined;

    Batch(Shape shape, Points points) {
      this.shape = shape;
      this.points = points;
    }

    private Element joined() {
      Element result = joined;
      if (result == null) {
        result = shape.grow(points, false);
        joined = result;
      }
      return result;
    }

    @Override
    public Element join(Point point) {
      long[] coordinates =
          joined == null && points.count - shape.points.count < tuning.batch()
              ? coordinates(point)
              : null;
      return coordinates == null
          ? joined().join(point)
          : new Batch(shape, new Points(coordinates, points));
    }

    @Override
    public Element widen(Point point) {
      return joined().widen(point);
    }

    @Override
    public List<Constraint> constraints() {
      return joined().constraints();
    }
  }

  /** An element that has been read out and checked. */
  private final class Shape implements Element {
    private final Map<Row, Constraint.Compare> rows;
    private final List<Constraint> constraints;
    private final Points points;
    private final int widenings;
    private final AtomicReference<@Nullable NativeElement> held;

    Shape(
        Map<Row, Constraint.Compare> rows,
        Points points,
        int widenings,
        @Nullable NativeElement element) {
      this.rows = rows;
      this.points = points;
      this.widenings = widenings;
      constraints = List.copyOf(rows.values());
      held = new AtomicReference<>(element);
    }

    @Override
    public Element join(Point point) {
      long[] coordinates = coordinates(point);
      return holds(point)
          ? this
          : coordinates == null
              ? handOver().join(point)
              : new Batch(this, new Points(coordinates, points));
    }

    @Override
    public Element widen(Point point) {
      long[] coordinates = coordinates(point);
      return holds(point)
          ? this
          : coordinates == null
              ? handOver().widen(point)
              : grow(new Points(coordinates, points), true);
    }

    /** With the points that this shape does not have yet; if widening, there is one. */
    Element grow(Points all, boolean widening) {
      long start = System.nanoTime();
      Shape grown = isSmall() ? growNatively(all, widening) : null;
      if (grown != null) {
        statistics.accept("elina_operations");
        boolean slow =
            points.count > 1 && System.nanoTime() - start > tuning.slowMillis() * 1_000_000;
        return slow ? grown.handOver() : grown;
      }
      Element element = handOver();
      for (long[] coordinates : all.after(points.count)) {
        element = widening ? element.widen(point(coordinates)) : element.join(point(coordinates));
      }
      return element;
    }

    private boolean isSmall() {
      int inequalities = 0;
      for (Row row : rows.keySet()) {
        inequalities += row.equation ? 0 : 1;
        if (!row.fits(octagons ? tuning.bits() + 2 : tuning.bits())) {
          return false;
        }
      }
      return inequalities <= tuning.inequalities() && widenings < tuning.widenings();
    }

    private @Nullable Shape growNatively(Points all, boolean widening) {
      NativeElement element = held.getAndSet(null);
      if (element == null) {
        element =
            new NativeElement(bindings, octagons, dimensions.size(), List.copyOf(rows.keySet()));
      }
      Shape grown = null;
      try {
        // A polyhedron whose dimension rises is only joined; that cannot go on for ever.
        boolean widens =
            widening
                && (octagons
                    || rows.keySet().stream()
                        .allMatch(row -> !row.equation || row.holds(all.latest)));
        for (long[] point : all.after(points.count)) {
          element.grow(point, widens);
        }
        grown = checked(element, all, widenings + (widening ? 1 : 0));
        return grown;
      } catch (ArithmeticException tooLarge) {
        return null;
      } finally {
        if (grown == null) {
          element.close();
        }
      }
    }

    /**
     * Null if the element has lost a point or overflowed. A row of ours needs only the new points.
     */
    private @Nullable Shape checked(NativeElement element, Points all, int widened) {
      Map<Row, Constraint.Compare> read = new LinkedHashMap<>();
      BitSet bounded = new BitSet();
      for (Row row : octagons ? withoutSumsOfBounds(element.rows()) : element.rows()) {
        Constraint.Compare known = rows.get(row);
        if (!all.satisfy(row, known == null ? 0 : points.count)) {
          return null;
        } else if (row.dimensions.length > 0) {
          read.put(row, known != null ? known : new Constraint.Compare(row.comparison(dimensions)));
        }
        for (int dimension : row.dimensions) {
          bounded.set(dimension);
        }
      }
      return widened == 0 && bounded.cardinality() < dimensions.size()
          ? null
          : new Shape(read, all, widened, element);
    }

    private Element handOver() {
      statistics.accept("elina_fallbacks");
      NativeElement element = held.getAndSet(null);
      if (element != null) {
        element.close();
      }
      return points.count == 1
          ? fallback.of(point(points.latest))
          : fallback.from(rows.values().stream().map(Constraint.Compare::comparison).toList());
    }

    @Override
    public List<Constraint> constraints() {
      return constraints;
    }
  }

  private Point point(long[] coordinates) {
    return dimension -> Rational.of(coordinates[dimensions.indexOf(dimension)]);
  }

  /** ELINA lists a closed octagon whole, and most of that follows from its intervals. */
  private List<Row> withoutSumsOfBounds(List<Row> rows) {
    // For each dimension, how far it and its negation can fall below zero.
    double[] depth = new double[2 * dimensions.size()];
    Arrays.fill(depth, Double.POSITIVE_INFINITY);
    for (Row row : rows) {
      if (row.dimensions.length == 1) {
        depth[side(row, 0)] = (double) row.constant / Math.abs(row.coefficients[0]);
      }
    }
    rows.removeIf(
        row ->
            row.dimensions.length == 2
                && !row.equation
                && depth[side(row, 0)] + depth[side(row, 1)]
                    <= (double) row.constant / Math.abs(row.coefficients[0]));
    return rows;
  }

  private static int side(Row row, int index) {
    return 2 * row.dimensions[index] + (row.coefficients[index] > 0 ? 0 : 1);
  }
}
