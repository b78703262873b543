package dev.invstream.domain.polynomial;

import dev.invstream.domain.Point;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.algebra.Monomial;
import dev.invstream.term.algebra.Polynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The polynomials up to a degree that vanish on some points, modulo a prime: Karr's equalities with
 * monomials for dimensions (Müller-Olm and Seidl). A monomial is standard, or has a row that gives
 * it in terms of smaller standard ones. The rows of monomials whose divisors are all standard are a
 * Gröbner basis (Buchberger and Möller); the other rows follow from them.
 */
final class NullSpace {
  /** In ascending order. */
  private final List<Monomial> monomials;

  /** For each monomial and each of its factors, the place of the monomial without that factor. */
  private final int[][] divisors;

  /** In the order in which they became standard. */
  private final int[] standard;

  /** For each monomial that is not standard, what must be added to it for zero. */
  private final long[] @Nullable [] rows;

  private final int[] generators;

  private NullSpace(
      List<Monomial> monomials, int[][] divisors, int[] standard, long[] @Nullable [] rows) {
    this.monomials = monomials;
    this.divisors = divisors;
    this.standard = standard;
    this.rows = rows;
    generators = IntStream.range(0, rows.length).filter(this::isGenerator).toArray();
  }

  /** All polynomials, which vanish on no points. */
  static NullSpace of(List<Term> dimensions, int degree) {
    Set<Monomial> all = new TreeSet<>(List.of(Monomial.ONE));
    for (int i = 0; i < degree; i++) {
      for (Monomial lower : List.copyOf(all)) {
        dimensions.forEach(dimension -> all.add(lower.times(Monomial.of(dimension))));
      }
    }
    List<Monomial> monomials = List.copyOf(all);
    int[][] divisors =
        monomials.stream()
            .map(
                monomial ->
                    monomial.factors().stream()
                        .map(factor -> monomial.without(Monomial.of(factor)))
                        .mapToInt(divisor -> Collections.binarySearch(monomials, divisor))
                        .toArray())
            .toArray(int[][]::new);
    return new NullSpace(monomials, divisors, new int[0], new long[monomials.size()][0]);
  }

  private boolean isGenerator(int monomial) {
    boolean least = rows[monomial] != null;
    for (int divisor : divisors[monomial]) {
      least &= rows[divisor] == null;
    }
    return least;
  }

  boolean vanishesAt(Point point) {
    long[] values = values(point);
    return Arrays.stream(generators).allMatch(generator -> miss(generator, values) == 0);
  }

  /** Gives up the least row that the point breaks, after using it to mend the others. */
  NullSpace with(Point point) {
    if (generators.length == 0) {
      return this;
    }
    long[] values = values(point);
    int pivot =
        Arrays.stream(generators).filter(row -> miss(row, values) != 0).findFirst().orElse(-1);
    if (pivot < 0) {
      return this;
    }
    int[] grown = Arrays.copyOf(standard, standard.length + 1);
    grown[standard.length] = pivot;
    long[] mend = Arrays.copyOf(Objects.requireNonNull(rows[pivot]), grown.length);
    mend[standard.length] = 1;
    long scale = PrimeField.negate(PrimeField.inverse(miss(pivot, values)));
    long[] @Nullable [] mended = rows.clone();
    mended[pivot] = null;
    for (int i = pivot + 1; i < rows.length; i++) {
      long factor = rows[i] == null ? 0 : PrimeField.multiplyAdd(miss(i, values), scale, 0);
      if (factor != 0) {
        long[] row = Arrays.copyOf(Objects.requireNonNull(rows[i]), grown.length);
        for (int k = 0; k < row.length; k++) {
          row[k] = PrimeField.multiplyAdd(factor, mend[k], row[k]);
        }
        mended[i] = row;
      }
    }
    return new NullSpace(monomials, divisors, grown, mended);
  }

  /**
   * The generators with at most so many summands, all with short fractions, in ascending order. A
   * long one shows that the points are too few for its degree, so none of a higher degree is taken.
   */
  List<Polynomial> shortGenerators(int summands) {
    List<Polynomial> found = new ArrayList<>();
    int trusted = Integer.MAX_VALUE;
    for (int generator : generators) {
      int degree = monomials.get(generator).degree();
      if (degree <= trusted) {
        Optional<Polynomial> read = read(generator, summands);
        read.ifPresent(found::add);
        trusted = read.isEmpty() && degree > 1 ? degree : trusted;
      }
    }
    return found;
  }

  private Optional<Polynomial> read(int generator, int summands) {
    long[] row = Objects.requireNonNull(rows[generator]);
    NavigableMap<Monomial, Rational> sum = new TreeMap<>();
    sum.put(monomials.get(generator), Rational.ONE);
    for (int k = 0; k < row.length; k++) {
      if (row[k] != 0) {
        Optional<Rational> fraction = PrimeField.fraction(row[k]);
        if (fraction.isEmpty() || sum.size() == summands) {
          return Optional.empty();
        }
        sum.put(monomials.get(standard[k]), fraction.get());
      }
    }
    return Optional.of(new Polynomial(sum));
  }

  private long miss(int monomial, long[] values) {
    long[] row = Objects.requireNonNull(rows[monomial]);
    long sum = values[monomial];
    for (int k = 0; k < row.length; k++) {
      sum = PrimeField.multiplyAdd(row[k], values[standard[k]], sum);
    }
    return sum;
  }

  /** A monomial is its first factor, which is that of its last divisor, times its first divisor. */
  private long[] values(Point point) {
    long[] values = new long[rows.length];
    long[] firsts = new long[rows.length];
    values[0] = 1;
    for (int i = 1; i < values.length; i++) {
      int[] below = divisors[i];
      firsts[i] =
          below.length == 1
              ? PrimeField.of(point.get(monomials.get(i).factors().get(0)))
              : firsts[below[below.length - 1]];
      values[i] = PrimeField.multiplyAdd(firsts[i], values[below[0]], 0);
    }
    return values;
  }
}
