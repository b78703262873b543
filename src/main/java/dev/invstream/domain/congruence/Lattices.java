package dev.invstream.domain.congruence;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Domain;
import dev.invstream.domain.Element;
import dev.invstream.domain.Point;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Relational congruences over integers, such as {@code x + 2y = 1 (mod 4)} (Granger). An element is
 * its first point plus the lattice that the differences generate, with a basis in Hermite form. A
 * point is in it when its coordinates in that basis are whole and nothing is left over.
 *
 * @param moduli a common multiple of those that the model uses, which widening spares
 */
public record Lattices(List<Term> dimensions, BigInteger moduli) implements Domain {
  public Lattices(List<Term> dimensions) {
    this(dimensions, BigInteger.ONE);
  }

  @Override
  public Element of(Point point) {
    Map<Term, Rational> origin = new HashMap<>();
    dimensions.forEach(dimension -> origin.put(dimension, point.get(dimension)));
    return new Lattice(dimension -> Objects.requireNonNull(origin.get(dimension)), new TreeMap<>());
  }

  private final class Lattice implements Element {
    private final Point origin;

    /** Each vector under its first dimension that is not zero. */
    private final NavigableMap<Term, Linear> basis;

    /** For each vector of the basis, how many times a point has it. */
    private final Map<Term, Linear> coordinates = new TreeMap<>();

    private final List<Constraint> constraints = new ArrayList<>();

    Lattice(Point origin, NavigableMap<Term, Linear> basis) {
      this.origin = origin;
      this.basis = basis;
      for (Term dimension : new TreeSet<>(dimensions)) {
        Linear rest = Linear.summand(dimension).withConstant(origin.get(dimension).negate());
        for (Map.Entry<Term, Linear> earlier : coordinates.entrySet()) {
          Linear vector = Objects.requireNonNull(basis.get(earlier.getKey()));
          rest = rest.plus(vector.coefficient(dimension).negate(), earlier.getValue());
        }
        Linear own = basis.get(dimension);
        if (own == null) {
          constraints.add(new Constraint.Compare(new Comparison(rest, Comparison.Relation.EQ)));
        } else {
          Linear coordinate = rest.times(Rational.ONE.divide(own.coefficient(dimension)));
          coordinates.put(dimension, coordinate);
          Residues.whole(coordinate).ifPresent(constraints::add);
        }
      }
    }

    @Override
    public Lattice join(Point point) {
      if (holds(point)) {
        return this;
      }
      Linear vector = Linear.of(Rational.ZERO);
      for (Term dimension : dimensions) {
        vector =
            vector.plus(
                point.get(dimension).subtract(origin.get(dimension)), Linear.summand(dimension));
      }
      return new Lattice(origin, hermite(basis, vector));
    }

    /** Dividing a vector of the basis by a number divides the modulus of its coordinate by it. */
    @Override
    public Element widen(Point point) {
      Lattice joined = join(point);
      BigInteger smooth = Tuning.DEFAULT.smoothModulus();
      NavigableMap<Term, Linear> finer = new TreeMap<>(joined.basis);
      joined.coordinates.forEach(
          (first, coordinate) -> {
            BigInteger modulus = Residues.denominator(coordinate);
            if (modulus.compareTo(smooth) > 0 && moduli.mod(modulus).signum() != 0) {
              Rational factor = Rational.of(modulus.gcd(smooth), modulus);
              finer.computeIfPresent(first, (same, vector) -> vector.times(factor));
            }
          });
      return finer.equals(joined.basis) ? joined : new Lattice(origin, finer);
    }

    @Override
    public List<Constraint> constraints() {
      return constraints;
    }
  }

  /** The Hermite form of the basis with one more vector, by Euclid's algorithm on rows. */
  private static NavigableMap<Term, Linear> hermite(
      NavigableMap<Term, Linear> basis, Linear added) {
    NavigableMap<Term, Linear> rows = new TreeMap<>(basis);
    Linear vector = added;
    while (!vector.isConstant()) {
      Term first = vector.coefficients().firstKey();
      Linear old =
          rows.put(first, vector.coefficient(first).signum() < 0 ? vector.negate() : vector);
      vector = old == null ? Linear.of(Rational.ZERO) : remainder(old, vector);
    }
    for (Term first : rows.keySet()) {
      Linear pivot = Objects.requireNonNull(rows.get(first));
      rows.headMap(first).replaceAll((earlier, row) -> remainder(row, pivot));
    }
    return rows;
  }

  private static Linear remainder(Linear row, Linear pivot) {
    Term first = pivot.coefficients().firstKey();
    return row.plus(
        Rational.of(row.coefficient(first).divide(pivot.coefficient(first)).floor().negate()),
        pivot);
  }
}
